import { describe, expect, test } from 'vitest';
import { regularGrid } from '../../src/core/grids/regular-grid.js';
import { plotMap, plotOverlays, plotPanels } from '../../src/plot/index.js';
import { withUnit } from '../../src/plot/labels.js';
import { isEarth } from '../../src/plot/map-panel.js';
import { ellipsoid, fieldOf, MARKUP, strip, texts, tick, vertices } from './figures.js';

const globe = regularGrid({ step: 5, west: -180 });

describe('plotMap', () => {
  test('says what it shows', async () => {
    const metadata = { quantity: 'gravity-anomaly', unit: 'm/s^2', model: 'M', lmax: 9, ellipsoid, method: 'a recipe' };
    const field = fieldOf(strip, (lat) => lat * 1e-5, metadata);
    expect(texts(await plotMap(field))).toContain('Gravity anomaly (m/s²)');
    expect(withUnit('Declination', 'degree')).toBe('Declination (degrees)');
    expect(texts(await plotMap(field, { displayUnit: { name: 'mGal', factor: 1e5 } }))).toEqual(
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

  test('draws coastlines on the Earth only', async () => {
    const hasCoast = async (metadata) => (await plotMap(fieldOf(strip, Math.max, metadata))).includes('coastlines');
    expect(await hasCoast({ ellipsoid })).toBe(true);
    expect(isEarth({ ellipsoid: { name: 'Venus', semiMajorAxis: 6051800, flattening: 0 } })).toBe(false);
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
    [{ colorMap: 'jet' }, /colorMap must be one of viridis/],
    [{ projection: 'mollweide', region: { west: 0, east: 9, south: 0, north: 9 } }, /shows no region/],
    [{ projection: 'north-polar', region: { west: 0, east: 9, south: -9, north: 9 } }, /region.south/],
    [{ region: { west: 100, east: 120, south: 0, north: 9 } }, /shows no part/],
    [{ region: { west: 0, east: 9, south: 9, north: 0 } }, /region.north/],
    [{ overlays: [{ lat: [1, 2], lon: [1] }] }, /2 latitudes but 1 longitudes/],
    [{ overlays: [{ lat: [91], lon: [1] }] }, /overlays\[0\].lat\[0\]/],
    [{ overlays: [{ lat: [1], lon: [1], color: 'url(#x)' }] }, /colour/],
    [{ overlays: [{ geoJson: { type: 'Polygon', coordinates: [[1, 2]] } }] }, /position/],
    [{ overlays: [{ geoJson: { type: 'Topology' } }] }, /GeoJSON/],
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
      const svg = await plotOverlays([{ geoJson: { type: 'FeatureCollection', features } }], { coastlines: false });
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
