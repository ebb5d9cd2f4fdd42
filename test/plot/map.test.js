import { decode } from 'fast-png';
import { describe, expect, test } from 'vitest';
import { Field } from '../../src/core/field.js';
import { driscollHealyGrid, gaussGrid } from '../../src/core/grids.js';
import { regularGrid } from '../../src/core/regular-grid.js';
import { plotMap, renderPng } from '../../src/plot/index.js';

const ellipsoid = { name: 'WGS84', semimajorAxis: 6378137, flattening: 1 / 298.257223563 };
const globe = regularGrid({ step: 5, west: -180 });
const fieldOf = (grid, value, metadata) =>
  new Field(
    grid,
    Float64Array.from([...grid.latitudes].flatMap((lat) => [...grid.longitudes].map((lon) => value(lat, lon)))),
    metadata,
  );
const texts = (svg) => Array.from(svg.matchAll(/<text[^>]*>([^<]*)</g), (match) => match[1]);

/** The page position of the tick with this label: x for a longitude, y for a latitude. */
function tick(svg, label) {
  const [, x, y] = new RegExp(`<text x="([\\d.]+)" y="([\\d.]+)"[^>]*>${label}<`).exec(svg);
  return { x: Number(x), y: Number(y) - 5 };
}

/** A function from page positions to the colour there in the PNG. */
async function pixels(svg) {
  const { data, width, channels } = decode(await renderPng(svg, { scale: 1 }));
  return (x, y) => [...data.subarray((Math.round(y) * width + Math.round(x)) * channels).subarray(0, 3)];
}

describe('plotMap', () => {
  test('says what it shows', async () => {
    const metadata = { quantity: 'gravity-anomaly', unit: 'm/s^2', model: 'M', lmax: 9, ellipsoid, method: 'a recipe' };
    const field = fieldOf(globe, (lat) => lat * 1e-5, metadata);
    expect(texts(await plotMap(field))).toContain('Gravity anomaly (m/s²)');
    expect(texts(await plotMap(field, { unit: { name: 'mGal', factor: 1e5 } }))).toEqual(
      expect.arrayContaining([
        'Gravity anomaly from M',
        'To degree 9 · WGS84',
        'Method: a recipe',
        'Gravity anomaly (mGal)',
        'Values from −90 to 90 mGal',
        '120°W',
        '30°S',
        '−80',
      ]),
    );
  });

  test.each([
    ['nodes', globe],
    ['cells', regularGrid({ step: 4, registration: 'cell', west: -180 })],
    ['a Gauss grid', gaussGrid(60)],
    ['a Driscoll–Healy grid', driscollHealyGrid(40)],
    [
      'a region across the antimeridian',
      regularGrid({ step: 2, region: { west: 60, east: -60, south: -60, north: 60 } }),
    ],
  ])('puts the values of %s at their ticks', async (_, grid) => {
    const near = (lat, lon, north, east) => Math.abs(lat - north) < 6 && Math.abs(((lon - east + 540) % 360) - 180) < 6;
    const field = fieldOf(grid, (lat, lon) => near(lat, lon, 30, 120) - near(lat, lon, -30, -120));
    const svg = await plotMap(field);
    const colourAt = await pixels(svg);
    const warmth = (lat, lon) => {
      const [red, , blue] = colourAt(tick(svg, lon).x + 2, tick(svg, lat).y + 2);
      return Math.round((red - blue) / 70);
    };
    expect([warmth('30°N', '120°E'), warmth('30°S', '120°W')]).toEqual([1, -1]);
    expect([warmth('30°S', '120°E'), warmth('30°N', '120°W')].map(Math.abs)).toEqual([0, 0]);
  });

  test('puts the coast where it is: Cape Agulhas, 34.83°S 20.0°E, ends Africa', async () => {
    const grid = regularGrid({ step: 1, region: { west: 15, east: 30, south: -38, north: -28 } });
    const svg = await plotMap(fieldOf(grid, (lat) => lat, { ellipsoid }));
    const path = /class="coastlines" d="([^"]*)"/.exec(svg)[1];
    const [[x, y]] = Array.from(path.matchAll(/([\d.]+),([\d.]+)/g), (match) => [+match[1], +match[2]]).sort(
      (a, b) => b[1] - a[1],
    );
    const between = (position, first, second) => (position - first) / (second - first);
    expect(34 + between(y, tick(svg, '34°S').y, tick(svg, '35°S').y)).toBeCloseTo(34.83, 1);
    expect(Math.abs(2 * between(x, tick(svg, '20°E').x, tick(svg, '22°E').x))).toBeLessThan(0.2);
  });

  test('draws coastlines on the Earth only', async () => {
    const hasCoast = async (metadata, options) =>
      (await plotMap(fieldOf(globe, Math.max, metadata), options)).includes('coastlines');
    expect(await hasCoast({ ellipsoid })).toBe(true);
    expect(await hasCoast({ ellipsoid: { name: 'Venus', semimajorAxis: 6051800, flattening: 0 } })).toBe(false);
    expect(await hasCoast({})).toBe(false);
    expect(await hasCoast({}, { coastlines: true })).toBe(true);
  });

  test('a few spikes do not take the colours from the rest', async () => {
    const svg = await plotMap(fieldOf(globe, (lat, lon) => (lat === 0 && lon === 0 ? 5000 : lat / 9)));
    expect(texts(svg)).toEqual(expect.arrayContaining(['−10', '10', 'Values from −10 to 5000']));
  });

  test("users' text stays text", async () => {
    const hostile = '</text><script>alert("&")</script>\x1b\ud800';
    const metadata = { model: hostile, quantity: hostile, unit: hostile, method: hostile.repeat(500) };
    const svg = await plotMap(fieldOf(globe, Math.max, { ...metadata, ellipsoid: { ...ellipsoid, name: hostile } }));
    expect(svg).not.toContain('<script');
    expect(svg).toContain('&lt;/text&gt;&lt;script&gt;alert(&quot;&amp;&quot;)');
    expect(decode(await renderPng(svg, { scale: 0.25 })).width).toBe(240);
  });

  test('draws constant fields and gaps', async () => {
    const svg = await plotMap(fieldOf(globe, (lat) => (lat > 0 ? Number.NaN : 0)));
    expect(svg).not.toMatch(/"NaN|>NaN/);
    expect((await pixels(svg))(tick(svg, '60°E').x + 9, tick(svg, '30°N').y + 9)).toEqual([204, 204, 204]);
  });

  test('refuses what has no map', async () => {
    const profile = regularGrid({ step: 1, region: { west: 0, east: 9, south: 0, north: 0 } });
    await expect(plotMap(fieldOf(profile, Math.max))).rejects.toMatchObject({ code: 'grid-unsuitable' });
    await expect(plotMap(fieldOf(globe, () => Number.NaN))).rejects.toMatchObject({ code: 'not-finite' });
    await expect(plotMap(fieldOf(globe, Math.max), { range: [1, 1] })).rejects.toThrow(/range\[1\]/);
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
