import { describe } from 'vitest';
import { testHarmonics } from './high-degree-checks.js';
import { readCases } from './reference-values.js';

// Plain Legendre functions leave float64 at degrees 86 and 151, and the scaling of Holmes and Featherstone (2002) near
// 2800; 2190 and 5540 are the degrees of published models. Higher ones take gigabytes, and run in test/peers.
describe('harmonics agree with mpmath', () => {
  for (const fixture of readCases('high-degree').filter(({ degree }) => degree <= 5540)) testHarmonics(fixture);
});
