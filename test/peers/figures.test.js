// Figures as resvg draws them, and against places on Earth. The renderer and the fine coastline are slow to load.
import { decode } from 'fast-png';
import { describe, expect, test } from 'vitest';
import { Coefficients } from '../../src/core/coefficients.js';
import { regularGrid } from '../../src/core/grids/regular-grid.js';
import { colorSteps, plotChart, plotMap, plotOverlays, plotTriangle, renderPng } from '../../src/plot/index.js';
import { chartTick, fieldOf, MARKUP, strip, texts, tick, vertices } from '../plot/figures.js';

/** The colour in the PNG at a page position. Only that spot is drawn, since a whole page takes a second. */
async function colorAt(svg, x, y) {
  const spot = `width="1" height="1" viewBox="${Math.floor(x)} ${Math.floor(y)} 1 1"`;
  const { data } = decode(await renderPng(svg.replace(/width="\d+" height="\d+" viewBox="[^"]*"/, spot)));
  return [...data.subarray(0, 3)];
}

describe('plotMap', () => {
  test('puts values at their ticks, across the antimeridian', async () => {
    const grid = regularGrid({ step: 2, region: { west: 60, east: -60, south: -40, north: 40 } });
    const near = (lat, lon, north, east) => Math.abs(lat - north) < 6 && Math.abs(((lon - east + 540) % 360) - 180) < 6;
    const field = fieldOf(grid, (lat, lon) => near(lat, lon, 30, 120) - near(lat, lon, -30, -120));
    const svg = await plotMap(field);
    const warmth = async (lat, lon) => {
      const [red, , blue] = await colorAt(svg, tick(svg, lon).x + 2, tick(svg, lat).y + 2);
      return Math.round((red - blue) / 70);
    };
    expect([await warmth('30°N', '120°E'), await warmth('30°S', '120°W')]).toEqual([1, -1]);
    expect([await warmth('30°S', '120°E'), await warmth('30°N', '120°W')].map(Math.abs)).toEqual([0, 0]);
  });

  test('puts the coast where it is: Cape Agulhas, 34.83°S 20.0°E, ends Africa', async () => {
    const region = { west: 15, east: 30, south: -38, north: -28 };
    const svg = await plotOverlays([], { region });
    const path = /class="coastlines" d="([^"]*)"/.exec(svg)[1];
    const [[x, y]] = vertices(path).sort((a, b) => b[1] - a[1]);
    const between = (position, first, second) => (position - first) / (second - first);
    expect(34 + between(y, tick(svg, '34°S').y, tick(svg, '35°S').y)).toBeCloseTo(34.83, 1);
    expect(Math.abs(2 * between(x, tick(svg, '20°E').x, tick(svg, '22°E').x))).toBeLessThan(0.2);
  });

  test("users' text leaves a document that renders", async () => {
    const metadata = { model: MARKUP, quantity: MARKUP, unit: MARKUP, method: MARKUP.repeat(500) };
    const svg = await plotMap(fieldOf(strip, Math.max, metadata), { subtitle: MARKUP });
    expect(decode(await renderPng(svg, { scale: 0.25 })).width).toBe(240);
  });

  test('draws constant fields and gaps', async () => {
    const svg = await plotMap(fieldOf(strip, (lat) => (lat > 0 ? Number.NaN : 0)));
    expect(svg).not.toMatch(/"NaN|>NaN/);
    expect(await colorAt(svg, 490, tick(svg, '30°N').y + 20)).toEqual([204, 204, 204]);
  });
});

describe('plotChart', () => {
  test("users' text leaves a document that renders", async () => {
    const axis = { label: MARKUP, unit: MARKUP };
    const options = { title: MARKUP, x: axis, y: axis, notes: [MARKUP] };
    const svg = await plotChart([{ x: [1], y: [1], label: MARKUP, texts: [MARKUP] }], options);
    expect((await renderPng(svg, { scale: 0.1 })).length).toBeGreaterThan(100);
  });
});

describe('plotTriangle', () => {
  test('colours each term by its magnitude, sine terms to the left, and leaves zeros blank', async () => {
    const coefficients = Coefficients.zeros(4);
    coefficients.set(3, -2, -1e-9);
    coefficients.set(4, 1, 1e-6);
    const svg = await plotTriangle(coefficients, { range: [1e-9, 1e-6] });
    const term = (degree, order) => colorAt(svg, chartTick(svg, 'x', order), chartTick(svg, 'y', degree));
    const steps = colorSteps({ colorMap: 'viridis' });
    expect([await term('3', '−2'), await term('4', '1')]).toEqual([steps[0], steps.at(-1)]);
    expect([await term('3', '2'), await term('4', '−1')].flat()).toEqual(Array(6).fill(255));
    expect(texts(svg)).toEqual(expect.arrayContaining(['10^−9', '10^−8', '10^−6']));
  });
});

describe('renderPng', () => {
  test('draws letters of each script within one line', async () => {
    const draw = async (letter) => {
      const svg = `<svg xmlns="http://www.w3.org/2000/svg" width="40" height="20"><text y="15">óź${letter}</text></svg>`;
      return Buffer.from(await renderPng(svg)).toString('base64');
    };
    const letters = ['', '字', 'a', '−', 'ł', 'ξ', 'Ж'];
    expect(new Set(await Promise.all(letters.map(draw))).size).toBe(letters.length);
  });

  test('refuses what is not SVG', async () => {
    await expect(renderPng('<svg')).rejects.toMatchObject({ code: 'invalid-argument' });
  });
});
