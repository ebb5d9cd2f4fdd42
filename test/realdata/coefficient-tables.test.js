import { expect, test } from 'vitest';
import { readCoefficients } from '../../src/io/read-coefficients.js';
import { sharedBytes, sharedRows } from './gravity-files.js';

test.each([
  ['GGM05C.gfc.gz', true],
  ['JGM3.gfc', true],
  ['EGM2008_120.gfc.gz', true],
  ['srtmp300.msl.gz', false],
])('%s gives the numbers of its rows', async (name, hasSigmas) => {
  const path = `gravity/earth/${name}`;
  const coefficients = await readCoefficients(sharedBytes(path), { sigmas: true });
  const sets = hasSigmas ? [coefficients, coefficients.sigmas] : [coefficients];
  const rows = sharedRows(path).map((cells) =>
    cells.filter((cell) => cell !== 'gfc').map((cell) => Number(cell.replace(/d/i, 'e'))),
  );
  const wrong = rows.filter(([degree, order, ...numbers]) =>
    sets.some(
      (set, part) =>
        set.get(degree, order) !== numbers[2 * part] ||
        (order > 0 && set.get(degree, -order) !== numbers[2 * part + 1]),
    ),
  );
  expect([rows.length > 2000, wrong]).toEqual([true, []]);
});
