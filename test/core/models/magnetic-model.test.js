import { describe, expect, it } from 'vitest';
import { Coefficients } from '../../../src/core/coefficients.js';
import { MagneticModel } from '../../../src/core/models/magnetic-model.js';

function dipole(value, normalization = 'schmidt', lmax = 1) {
  const series = Coefficients.zeros(lmax, { normalization });
  series.set(1, -1, value);
  return series;
}

// 10 + 2t + t² for two years, then 18 − 3t for three.
const parameters = {
  name: 'Test',
  radius: 1e6,
  span: { start: 2000, end: 2005 },
  pieces: [
    { epoch: 2000, terms: [dipole(10), dipole(2), dipole(1)] },
    { epoch: 2002, terms: [dipole(18), dipole(-3)] },
  ],
};
const model = new MagneticModel(parameters);
const summary = ({ coefficients, rates, isExtrapolated }) => [
  coefficients.get(1, -1),
  rates.get(1, -1),
  isExtrapolated,
];
const failure = (code, text) => expect.objectContaining({ code, message: expect.stringContaining(text) });

describe('MagneticModel', () => {
  it.each([
    [2000, 10, 2],
    ['2000-07-02', 11.25, 3],
    [2002, 18, -3],
    [new Date('2005-01-01'), 9, -3],
  ])('gives the polynomial and its derivative at %s', (date, value, rate) => {
    expect(summary(model.at(date))).toEqual([value, rate, false]);
  });

  it('refuses a date outside its span, and never takes the present for a missing one', () => {
    for (const date of [1999.999, 2005.001])
      expect(() => model.at(date)).toThrow(failure('out-of-span', '2000 to 2005'));
    expect(() => model.at()).toThrow(failure('invalid-argument', 'Give a date'));
  });

  it('extrapolates in a straight line on request, and says so', () => {
    expect(summary(model.at(1990, { extrapolate: true }))).toEqual([-10, 2, true]);
    expect(summary(model.at(2007, { extrapolate: true }))).toEqual([3, -3, true]);
    expect(model.at(2003, { extrapolate: true }).isExtrapolated).toBe(false);
  });

  it('holds at any date if it is static, in the Schmidt convention', () => {
    const fixed = new MagneticModel({ name: 'Crust', radius: 1, coefficients: dipole(1, '4pi') });
    for (const date of [undefined, -5000])
      expect(summary(fixed.at(date))).toEqual([expect.closeTo(3 ** 0.5, 14), 0, false]);
    expect(new MagneticModel(structuredClone(fixed))).toEqual(fixed);
  });

  it('comes back from a structured clone', () => {
    expect(summary(new MagneticModel(structuredClone(model)).at(2001))).toEqual([13, 4, false]);
  });

  it.each([
    [{ span: undefined }, 'pieces and a span'],
    [{ coefficients: dipole(1) }, 'either coefficients'],
    [{ span: { start: 2, end: 1 } }, 'span.end'],
    [{ pieces: parameters.pieces.toReversed() }, 'pieces[1].epoch'],
    [{ pieces: [{ epoch: 0, terms: [dipole(1), dipole(1, 'schmidt', 2)] }] }, 'lmax'],
    [{ pieces: [{ epoch: 0, terms: [[1]] }] }, 'Coefficients'],
  ])('refuses flawed parameters, case %#', (change, text) => {
    expect(() => new MagneticModel({ ...parameters, ...change })).toThrow(failure('invalid-argument', text));
  });
});
