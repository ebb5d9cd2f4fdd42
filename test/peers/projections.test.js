import { expect, test } from 'vitest';
import { createFrame } from '../../src/plot/map-frame.js';
import { PROJECTIONS, resolveView, WORLD } from '../../src/plot/map-view.js';

// From PROJ 9 on the unit sphere about 30°E: x and y of 55°N (or S) 70°E, and half the width and height of the map.
const CASES = {
  equirectangular: [40, 55, 180, 90],
  mercator: [0.698132, 1.154235, Math.PI, 3.131301],
  'equal-earth': [0.475234, 1.01784, 2.70663, 1.317363],
  robinson: [0.494741, 0.915372, 2.66627, 1.3523],
  mollweide: [0.443855, 1.001324, 2.828427, Math.SQRT2],
  hammer: [0.447271, 0.933818, 2.828427, Math.SQRT2],
  orthographic: [0.368688, 0.619473, 1, 1],
  'north-polar': [0.40534, -0.483066, 0.72794, 0.72794],
  'south-polar': [0.40534, 0.483066, 0.72794, 0.72794],
};

test.each(PROJECTIONS)('%s puts lines and pixels where PROJ does', (projection) => {
  const [x, y, halfWidth, halfHeight] = CASES[projection];
  const latitude = projection === 'south-polar' ? -55 : 55;
  const frame = createFrame(resolveView({ projection, center: { lat: 20, lon: 30 } }, WORLD), { x: 0, width: 320 }, 0);
  const { box } = frame;
  const [right, down] = [(1 + x / halfWidth) / 2, (1 - y / halfHeight) / 2];
  expect(frame.project(latitude, 70)).toEqual(
    [box.x + right * box.width, box.y + down * box.height].map((at) => expect.closeTo(at, 0)),
  );

  const pixelOf = (sample) => {
    const { width, height, values } = frame.raster(sample);
    return values[Math.floor(down * height) * width + Math.floor(right * width)];
  };
  expect(Math.abs(pixelOf((lat) => lat) - latitude)).toBeLessThan(0.7);
  expect(Math.abs(pixelOf((_, lon) => lon) - 70)).toBeLessThan(0.7);
});
