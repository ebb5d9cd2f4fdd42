import { describe, expect, test } from 'vitest';
import { read } from '../../../src/io/index.js';
import { readGravityModel } from '../../support/readers.js';
import { errorLike } from '../../support/samples.js';
import { ICGEM_1, ICGEM_2, rows, SHM_RECORDS, SHM_YAML } from '../format-samples.js';
import { sample } from '../icgem-samples.js';

const open = (text, options) => readGravityModel(Buffer.from(text), options);
const c20 = (model, date) => model.at(date).coefficients.get(2, 0);
const span = (start, end) => ({ start: new Date(start), end: new Date(end) });

describe('ICGEM', () => {
  test.each([
    ['trnd', ICGEM_1],
    ['dot', ICGEM_1.replace('trnd', 'dot')],
    ['rates before their offset', ICGEM_1.replace(/(gfct.*\n)(trnd.*\n)/, '$2$1')],
    ['no standard deviations', ICGEM_1.replace(/^(\w+ 2 \d \S+ \S+) \S+ \S+/gm, '$1')],
    ['two pairs of them', ICGEM_1.replace(/^(\w+ 2 \d \S+ \S+)( \S+ \S+)/gm, '$1$2$2')],
  ])('version 1.0 with %s gives the sum of its terms', async (_, text) => {
    const model = await open(text);
    expect(model.epoch).toBe(2005);
    expect(model.coefficients.get(2, 0)).toBeCloseTo(-4.8e-4 + 3e-11 + 7e-11, 18);
    expect(c20(model, 2007.25)).toBeCloseTo(-4.8e-4 + 2.25 * 2e-11 + 5e-11 - 7e-11, 18);
    expect(c20(model, 2003.5)).toBeCloseTo(-4.8e-4 - 1.5 * 2e-11 - 3e-11 + 7e-11, 18);
    expect(model.at(2007.25).coefficients.get(2, -2)).toBe(-1e-6);
  });

  test('version 2.0 counts from the start of the interval that holds the date', async () => {
    const model = await open(ICGEM_2);
    const change = 2004 + (360 + 1 / 24) / 366;
    expect(model.epoch).toBeCloseTo(change, 11);
    expect(c20(model, 2002.25)).toBeCloseTo(-4.8e-4 + 1.25 * 2e-11 + 5e-11, 18);
    expect(c20(model, change + 1)).toBeCloseTo(-4.9e-4 - 3e-11, 18);
    expect(c20(model, '2004-12-26T01:00')).toBeCloseTo(-4.9e-4 + 3e-11, 18);
    for (const date of [2000.9, 2010])
      expect(() => model.at(date)).toThrow(errorLike(expect, 'out-of-span', /2001-01-01/));
  });

  test('terms are normalised, cut at lmax, and keep their standard deviations', async () => {
    const unnormalized = await open(ICGEM_1.replace('errors', 'norm unnormalized\nerrors'));
    expect(c20(unnormalized, 2006) - c20(unnormalized, 2005)).toBeCloseTo(2e-11 / Math.sqrt(5), 18);
    expect((await open(ICGEM_1, { lmax: 1 })).timeTerms).toEqual([]);
    expect((await open(ICGEM_1)).at(2006).coefficients.sigmas.get(2, 0)).toBeCloseTo(5e-12, 24);
  });

  test.each([
    [ICGEM_1.replace('trnd', 'quad'), /^Line 12: .*"quad"/],
    [ICGEM_1.replace(' 20050101', ''), /^Line 11: .*yyyymmdd/],
    [ICGEM_1.replace('20050101', '20050230'), /^Line 11: "20050230" is no date/],
    [ICGEM_1.replace(' 0.5\n', '\n'), /^Line 15: .*period/],
    [ICGEM_1.replace(' 0.5\n', ' 1.0\n'), /^Line 15: .*twice/],
    [`${sample(2)}trnd 2 0 1.0e-11 0.0\n`, /^Line 13: the epoch .* is not given/],
    [`${ICGEM_1}gfc 2 0 1.0e-11 0.0\n`, /second time/],
    [`${ICGEM_1}trnd 3 0 1.0e-11 0.0\n`, /degree 3 is above/],
    [ICGEM_2.replace('20041226.0060 2010', '20040101.0000 2010'), /^Line 14: .*twice/],
    [ICGEM_2.replace('20100101', '20020101'), /^Line 14: the interval must end after/],
    [ICGEM_2.replace(/(trnd.*) 2001.*/, '$1'), /^Line 12: .*two dates/],
  ])('a faulty term is refused with its line: %#', async (text, message) => {
    await expect(open(text)).rejects.toThrow(errorLike(expect, 'invalid-file', message));
  });

  test.each([
    [{ time_period: '2002213-2002243' }, span('2002-08-01', '2002-09-01')],
    [{ time_period_of_data: '20190401 - 20190430 (mid: 20190416)' }, span('2019-04-01', '2019-05-01')],
    [
      { time_coverage_start: ': 2019-04-01T00:00:00.00', time_coverage_end: ': 2019-04-30T23:59:59.00' },
      span('2019-04-01', '2019-05-01'),
    ],
    [{ modelname: 'ITSG-Grace2018_n60_2008-12' }, span('2008-12-01', '2009-01-01')],
    [{ modelname: 'ITSG-Grace2018_Kalman_n40_2008-02-29' }, span('2008-02-29', '2008-03-01')],
    [{ modelname: 'GSM-2_2016346-2017006_GRAC' }, span('2016-12-11', '2017-01-07')],
    [{ modelname: 'GOCO2025-01' }, undefined],
  ])('the span comes from %j', async (keywords, expected) => {
    expect((await open(sample(2, { keywords }))).span).toEqual(expected);
  });

  test('a cut among the terms of the last coefficient is noticed', async () => {
    const text = sample(2).replace(/^gfc(.*)$/gm, 'gfct$1 20050101\ntrnd$1\nacos$1 18.6');
    expect((await open(text.trimEnd())).timeTerms).toHaveLength(9);
    for (let length = text.lastIndexOf('gfct'); length < text.length - 1; length++) {
      await expect(open(text.slice(0, length)), `${length}`).rejects.toThrow(/cut off/);
    }
  });

  test('unknown keywords and a second pair of standard deviations are reported', async () => {
    const text = sample(2, { keywords: { 'J2-DOT': '-26e10-12' } }).replaceAll('e-13\n', 'e-13 1.0e-14 1.0e-14\n');
    expect((await read(Buffer.from(text))).notes.join()).toMatch(/j2-dot.*first pair/);
  });
});

describe('GRACE SHM', () => {
  test.each([
    ['GSM-2_2019091-2019120_0030_TEST', SHM_RECORDS],
    ['A month: April', SHM_YAML],
  ])('%s equals the same month in ICGEM', async (name, text) => {
    const expected = { ...(await open(sample(3))), name, body: 'earth', span: span('2019-04-01', '2019-05-01') };
    expect({ ...(await open(text)) }).toEqual(expected);
    expect((await open(text, { sigmas: false })).span).toEqual(expected.span);
    expect((await open(text.replace('inclusive', 'exclusive'))).tideSystem).toBe('tide-free');
    expect((await open(text.replace('inclusive', 'not applicable'))).tideSystem).toBe('unknown');
  });

  test('the span covers that of every row', async () => {
    const text = SHM_YAML.replace('20190401.0000 20190501.0000', '00000000.0000 00000000.0000').replace(
      '20190501.0000',
      '20190502.1230',
    );
    expect((await open(text)).span).toEqual(span('2019-04-01', '2019-05-02T12:30Z'));
  });

  test('GRDOTA adds a rate from its own epoch', async () => {
    const model = await open(`${SHM_RECORDS}GRDOTA 2 0 0.11628D-10 0.0D+00 0.0D+00 0.0D+00 19970101      nnnn\n`);
    expect(model.coefficients).toEqual((await open(SHM_RECORDS)).coefficients);
    expect(c20(model, 2007) - c20(model, 1997)).toBeCloseTo(1.1628e-10, 22);
  });

  test('GRDOTA alone gives rates, which are no model', async () => {
    const text = SHM_YAML.split('GRCOF2')[0] + rows((cells) => `GRDOTA ${cells.slice(0, 4).join(' ')}`);
    const rates = await read(Buffer.from(text));
    expect(rates).toMatchObject({ kind: 'coefficients', unit: '1/yr', radius: 6378136.3 });
    expect([rates.coefficients.get(0, 0), rates.coefficients.get(2, 0)]).toEqual([0, 8.423456789012e-12]);
    await expect(open(text)).rejects.toThrow(errorLike(expect, 'incompatible', /in 1\/yr/));
  });

  test.each([
    [SHM_RECORDS.replace(/EARTH.*\n/, ''), /^Line 4: .*EARTH/],
    [SHM_RECORDS.replace('3    3', '4    4'), /promises degree 4/],
    [SHM_RECORDS.replace('GRCOF2 3 0', 'GRCOS 3 0'), /^Line 8: .*"GRCOS"/],
    [SHM_RECORDS.replace('20190501', '20191301'), /^Line 5: the span must be/],
    [SHM_YAML.replace('meters', 'km'), /^Line 13: .*SI units/],
    [SHM_YAML.replace('3.9860044150e+14', 'unknown'), /^Line 11: earth_gravity_param must be/],
  ])('a fault is refused with its line: %#', async (text, message) => {
    await expect(open(text)).rejects.toThrow(errorLike(expect, 'invalid-file', message));
  });
});
