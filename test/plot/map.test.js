import { decode } from 'fast-png';
import { describe, expect, test } from 'vitest';
import { regularGrid } from '../../src/core/regular-grid.js';
import { plotMap, plotOverlays, plotPanels, renderPng } from '../../src/plot/index.js';
import { isEarth } from '../../src/plot/map-panel.js';
import { fieldOf, MARKUP, pixels, texts, tick, vertices } from './figures.js';

const ellipsoid = { name: 'WGS84', semimajorAxis: 6378137, flattening: 1 / 298.257223563 };
const globe = regularGrid({ step: 5, west: -180 });

/** A narrow map has few pixels, and so is quick. */
const strip = regularGrid({ step: 5, region: { west: 0, east: 30, south: -90, north: 90 } });

describe('plotMap', () => {
  test('says what it shows', async () => {
    const metadata = { quantity: 'gravity-anomaly', unit: 'm/s^2', model: 'M', lmax: 9, ellipsoid, method: 'a recipe' };
    const field = fieldOf(strip, (lat) => lat * 1e-5, metadata);
    expect(texts(await plotMap(field))).toContain('Gravity anomaly (m/s²)');
    expect(texts(await plotMap(field, { unit: { name: 'mGal', factor: 1e5 } }))).toEqual(
      expect.arrayContaining([
        'Gravity anomaly from M',
        'To degree 9 · WGS84',
        'Method: a recipe',
        'Gravity anomaly (mGal)',
        'Values from −90 to 90 mGal',
        '30°E',
        '30°S',
        '−80',
      ]),
    );
  });

  test('puts values at their ticks, across the antimeridian', async () => {
    const grid = regularGrid({ step: 2, region: { west: 60, east: -60, south: -40, north: 40 } });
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
    const region = { west: 15, east: 30, south: -38, north: -28 };
    const svg = await plotOverlays([], { region });
    const path = /class="coastlines" d="([^"]*)"/.exec(svg)[1];
    const [[x, y]] = vertices(path).sort((a, b) => b[1] - a[1]);
    const between = (position, first, second) => (position - first) / (second - first);
    expect(34 + between(y, tick(svg, '34°S').y, tick(svg, '35°S').y)).toBeCloseTo(34.83, 1);
    expect(Math.abs(2 * between(x, tick(svg, '20°E').x, tick(svg, '22°E').x))).toBeLessThan(0.2);
  });

  test('draws coastlines on the Earth only', async () => {
    const hasCoast = async (metadata) => (await plotMap(fieldOf(strip, Math.max, metadata))).includes('coastlines');
    expect(await hasCoast({ ellipsoid })).toBe(true);
    expect(isEarth({ ellipsoid: { name: 'Venus', semimajorAxis: 6051800, flattening: 0 } })).toBe(false);
    expect(await hasCoast({ body: 'mars' })).toBe(false);
    expect(isEarth({})).toBe(false);
    expect(isEarth({ body: 'earth' })).toBe(true);
    expect(isEarth({ radius: 6371200 })).toBe(true);
    expect(isEarth({ body: 'venus', ellipsoid })).toBe(false);
  });

  test('a few spikes do not take the colours from the rest', async () => {
    const svg = await plotMap(fieldOf(strip, (lat, lon) => (lat === 0 && lon === 0 ? 5000 : lat / 9)));
    expect(texts(svg)).toEqual(expect.arrayContaining(['−10', '10', 'Values from −10 to 5000']));
  });

  test("users' text stays text", async () => {
    const metadata = { model: MARKUP, quantity: MARKUP, unit: MARKUP, method: MARKUP.repeat(500) };
    const svg = await plotMap(fieldOf(strip, Math.max, { ...metadata, ellipsoid: { ...ellipsoid, name: MARKUP } }));
    expect(svg).not.toContain('<script');
    expect(svg).toContain('&lt;/text&gt;&lt;script&gt;alert(&quot;&amp;&quot;)');
    expect(decode(await renderPng(svg, { scale: 0.25 })).width).toBe(240);
  });

  test('draws constant fields and gaps', async () => {
    const svg = await plotMap(fieldOf(strip, (lat) => (lat > 0 ? Number.NaN : 0)));
    expect(svg).not.toMatch(/"NaN|>NaN/);
    expect((await pixels(svg))(490, tick(svg, '30°N').y + 20)).toEqual([204, 204, 204]);
  });

  test('takes its colours from the region that it shows', async () => {
    const field = fieldOf(globe, (lat, lon) => 100 * lat + lon);
    const caption = async (region) => texts(await plotMap(field, { region })).find((text) => text.startsWith('Values'));
    expect(await caption({ west: 175, east: -175, south: 0, north: 60 })).toBe('Values from −180 to 6175');
    expect(await caption({ west: 1, east: 1.1, south: 1, north: 2 })).toBe('Values from −500 to 505');
  });

  test('leaves out the words that a paper sets itself', async () => {
    const field = fieldOf(strip, Math.max, { quantity: 'geoid', unit: 'm', model: 'M', lmax: 9 });
    const words = texts(await plotMap(field, { title: '', subtitle: '', notes: [] })).filter((text) =>
      /[a-z]/.test(text),
    );
    expect(words).toEqual(['Geoid height (m)']);
  });

  test.each([
    [{ projection: 'bonne' }, /projection must be one of/],
    [{ colours: 'jet' }, /colours must be one of viridis/],
    [{ projection: 'mollweide', region: { west: 0, east: 9, south: 0, north: 9 } }, /shows no region/],
    [{ projection: 'north-polar', region: { west: 0, east: 9, south: -9, north: 9 } }, /region.south/],
    [{ region: { west: 100, east: 120, south: 0, north: 9 } }, /shows no part/],
    [{ region: { west: 0, east: 9, south: 9, north: 0 } }, /region.north/],
    [{ overlays: [{ lat: [1, 2], lon: [1] }] }, /2 latitudes but 1 longitudes/],
    [{ overlays: [{ lat: [91], lon: [1] }] }, /overlays\[0\].lat\[0\]/],
    [{ overlays: [{ lat: [1], lon: [1], colour: 'url(#x)' }] }, /colour/],
    [{ overlays: [{ geojson: { type: 'Polygon', coordinates: [[1, 2]] } }] }, /position/],
    [{ overlays: [{ geojson: { type: 'Topology' } }] }, /GeoJSON/],
    [{ notes: 'one' }, /notes/],
  ])('refuses %j', async (options, message) => {
    await expect(plotMap(fieldOf(strip, Math.max), options)).rejects.toThrow(message);
  });

  test('refuses what has no map', async () => {
    const profile = regularGrid({ step: 1, region: { west: 0, east: 9, south: 0, north: 0 } });
    await expect(plotMap(fieldOf(profile, Math.max))).rejects.toMatchObject({ code: 'grid-unsuitable' });
    await expect(plotMap(fieldOf(globe, () => Number.NaN))).rejects.toMatchObject({ code: 'not-finite' });
    await expect(plotMap(fieldOf(strip, Math.max), { range: [1, 1] })).rejects.toThrow(/range\[1\]/);
  });
});

describe('plotOverlays', () => {
  const linesOf = (svg) => /class="overlay"><path d="([^"]*)"/.exec(svg)[1].split(/(?=M)/).map(vertices);

  test('cuts a track at the antimeridian and at NaN', async () => {
    const track = { lat: [0, 0, Number.NaN, 30, 60], lon: [120, 240, 0, 60, 60], label: 'Track' };
    const svg = await plotOverlays([track], { coastlines: false });
    const ends = linesOf(svg).map((line) => [line[0][0], line.at(-1)[0]]);
    const [east, west, sixty] = ['120°E', '120°W', '60°E'].map((label) => tick(svg, label).x);
    const step = east - sixty;
    const expected = [east, east + step, west - step, west, sixty, sixty];
    expect(ends.flat()).toEqual(expected.map((x) => expect.closeTo(x, 0)));
    expect(texts(svg)).toContain('Track');
  });

  test('keeps the edge of a polygon on its parallel, whichever way it winds', async () => {
    const ring = [
      [-60, 30],
      [60, 30],
      [60, 60],
      [-60, 60],
      [-60, 30],
    ];
    for (const coordinates of [[[ring]], [[ring.toReversed()]]]) {
      const features = [
        { type: 'Feature', geometry: null },
        { type: 'Feature', geometry: { type: 'MultiPolygon', coordinates } },
      ];
      const svg = await plotOverlays([{ geojson: { type: 'FeatureCollection', features } }], { coastlines: false });
      const heights = linesOf(svg)
        .flat()
        .map(([, y]) => y);
      expect(Math.min(...heights)).toBeCloseTo(tick(svg, '60°N').y, 0);
      expect(Math.max(...heights)).toBeCloseTo(tick(svg, '30°N').y, 0);
    }
  });
});

describe('plotPanels', () => {
  const component = (name, size, unit = 'nT') =>
    fieldOf(strip, (lat) => (size * lat) / 90, { quantity: 'magnetic-field', component: name, unit, model: 'M' });

  test('names each panel and gives it its own scale', async () => {
    const words = texts(await plotPanels([component('north', 10), component('east', 1000)]));
    expect(words).toEqual(expect.arrayContaining(['Magnetic field from M', '(a) North', '(b) East', '−10', '−1000']));
    expect(words.filter((word) => word === 'Magnetic field (nT)')).toHaveLength(2);
  });

  test('shares one scale that holds all panels', async () => {
    const words = texts(
      await plotPanels({ small: component('x', 10), large: component('y', 1000) }, { sharedScale: true }),
    );
    expect(words).toEqual(expect.arrayContaining(['(a) Small', '(b) Large', '−1000']));
    expect(words.filter((word) => word === 'Magnetic field (nT)')).toHaveLength(1);
  });

  test('refuses one scale for two units, and no panels', async () => {
    const mixed = [component('x', 1), component('y', 1, 'deg')];
    await expect(plotPanels(mixed, { range: [0, 1] })).rejects.toMatchObject({ code: 'incompatible' });
    await expect(plotPanels([])).rejects.toThrow(/1 to 26 panels/);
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
