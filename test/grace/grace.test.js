// One file runs all suites, since loading the library anew for each would take longer than their tests.
import { describe } from 'vitest';

for (const suite of ['series', 'readers', 'corrections', 'filters', 'basins', 'fits', 'leakage']) {
  describe(suite, () => import(`./suites/${suite}.js`));
}
