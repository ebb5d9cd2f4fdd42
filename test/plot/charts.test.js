import { describe, expect, test } from 'vitest';
import { Coefficients } from '../../src/core/coefficients.js';
import { plotChart, plotSpectra, plotTimeSeries, plotTriangle } from '../../src/plot/index.js';
import { chartTick, MARKUP, runs, texts } from './figures.js';

const at = (svg, x, y) => [chartTick(svg, 'x', x), chartTick(svg, 'y', y)].map((place) => expect.closeTo(place, 1));

describe('plotChart', () => {
  test('puts values at their ticks, and breaks the line where a logarithm is lacking', async () => {
    const series = [{ x: [0, 2, 4, 6, 10], y: Float64Array.of(1e-9, 1e-7, 0, 1e-5, 1e-8) }];
    const svg = await plotChart(series, { y: { scale: 'log', label: 'Power', unit: 'm^2' } });
    expect(runs(svg, 'line')).toEqual([
      [
        [at(svg, '0', '10^−9'), at(svg, '2', '10^−7')],
        [at(svg, '6', '10^−5'), at(svg, '10', '10^−8')],
      ],
    ]);
    expect(texts(svg)).toContain('Power (m²)');
  });

  test('writes words beside the dots within the frame only', async () => {
    const series = [{ x: [1, 2, 30], y: [1, 2, 3], texts: ['one', 'two', 'far'], style: 'dots' }];
    const words = texts(await plotChart(series, { x: { range: [0, 3] } }));
    expect(words.filter((word) => /[a-z]/.test(word))).toEqual(['one', 'two']);
  });

  test.each([
    [[5], [0]],
    [
      [1, 2],
      [7, 7],
    ],
    [
      [0, 1e-20],
      [1e30, 2e30],
    ],
  ])('draws x = %j, y = %j', async (x, y) => {
    const svg = await plotChart([{ x, y }]);
    expect(svg.replace(/base64,[^)]*/, '')).not.toMatch(/NaN|undefined|Infinity/);
    expect(svg).toMatch(x.length > 1 ? /aria-label="line"[^>]*><path/ : /<circle/);
  });

  test("users' text stays text, and a figure is the same each time", async () => {
    const axis = { label: MARKUP, unit: MARKUP };
    const draw = () =>
      plotChart([{ x: [1], y: [1], label: MARKUP, texts: [MARKUP] }], {
        title: MARKUP,
        x: axis,
        y: axis,
        notes: [MARKUP],
      });
    const svg = await draw();
    expect(svg).not.toContain('<script');
    expect(texts(svg).filter((text) => text.includes('&lt;script&gt;'))).toHaveLength(6);
    expect(await draw()).toBe(svg);
  });

  test.each([
    [[], {}, /not empty/],
    [[{ x: [1, 2], y: [1] }], {}, /2 entries in x, but 1 in y/],
    [[{ x: [1], y: ['1'] }], {}, /series\[0\].y\[0\] must be a number/],
    [[{ x: [1], y: [1], errors: [-1] }], {}, /zero or more/],
    [[{ x: [1], y: [-1] }], { y: { scale: 'log' } }, /no positive value/],
    [[{ x: [1], y: [1] }], { y: { scale: 'log', range: [0, 1] } }, /above zero/],
    [[{ x: [1], y: [1] }], { x: { range: [2, 1] } }, /x.range\[1\]/],
    [[{ x: [1], y: [1] }], { y: { log: true } }, /axis y has no option "log"/],
  ])('refuses %j with %j', async (series, options, message) => {
    await expect(plotChart(series, options)).rejects.toThrow(message);
  });
});

describe('plotSpectra', () => {
  test('draws each model from its first degree, and its errors dashed in its colour', async () => {
    const first = { label: 'A', values: [0, 0, 100, 10, 1], errors: [0, 0, 0.01, 0.1, 1] };
    const svg = await plotSpectra([first, { label: 'B', values: [0, 0, 10, 10], errors: [0, 0, 0, 0] }]);
    expect(runs(svg, 'line')).toEqual([
      [[at(svg, '2', '100'), at(svg, '3', '10'), at(svg, '4', '1')]],
      [[at(svg, '2', '0.01'), at(svg, '3', '0.1'), at(svg, '4', '1')]],
      [[at(svg, '2', '10'), at(svg, '3', '10')]],
    ]);
    const pens = Array.from(svg.matchAll(/aria-label="line"[^>]*stroke="([^"]*)"[^>]*>/g), ([tag, color]) => [
      color,
      /dasharray="\d/.test(tag),
    ]);
    expect(pens).toEqual([
      ['#0072b2', false],
      ['#0072b2', true],
      ['#d55e00', false],
    ]);
    expect(texts(svg).slice(-3)).toEqual(['A', 'A, error', 'B']);
  });

  test('keeps the negative values of a correlation', async () => {
    const svg = await plotSpectra([{ values: [Number.NaN, 1, -1, 0] }], { lmax: 2 });
    expect(runs(svg, 'line')).toEqual([[[at(svg, '1', '1.0'), at(svg, '2', '−1.0')]]]);
  });
});

describe('plotTimeSeries', () => {
  const dates = [2008, '2001-01-01', new Date('2002-01-01'), 2003, 2005, 2006, 2010, 2011];
  const values = [50, 10, 20, 30, 40, 40, 20, 20];

  test('sorts dates of any form, and leaves gaps open in the line and its band', async () => {
    const svg = await plotTimeSeries([{ dates, values, errors: values.map(() => 10) }]);
    const [lines] = runs(svg, 'line');
    expect(lines.map(({ length }) => length)).toEqual([3, 2, 1, 2]);
    expect(lines[0]).toEqual([at(svg, '2001', '10'), at(svg, '2002', '20'), at(svg, '2003', '30')]);
    expect(runs(svg, 'area')[0][1]).toEqual([
      at(svg, '2005', '50'),
      at(svg, '2006', '50'),
      at(svg, '2006', '30'),
      at(svg, '2005', '30'),
    ]);
    // The value that stands alone has a bar instead.
    const bars = Array.from(svg.matchAll(/aria-label="rule"[^>]*><line x1="([\d.]+)"/g), (match) => Number(match[1]));
    expect(bars).toEqual([at(svg, '2008', '50')[0]]);
  });

  test('bridges the gaps that it is told to', async () => {
    expect(runs(await plotTimeSeries([{ dates, values }], { maxGapDays: 800 }), 'line')[0]).toHaveLength(1);
  });

  test('names a date that is none', async () => {
    await expect(plotTimeSeries([{ dates: ['2020-02-30'], values: [1] }])).rejects.toThrow(/series\[0\].dates\[0\]/);
  });
});

describe('plotTriangle', () => {
  test('refuses a set of zeros', async () => {
    await expect(plotTriangle(Coefficients.zeros(3))).rejects.toThrow(/All coefficients are zero/);
  });
});
