import { join } from 'node:path';
import { decode } from 'fast-png';
import { expect, test } from 'vitest';
import { filesIn } from '../gis/files.js';
import { workspace } from './command.js';

test('a pyramid is on one colour scale, which its TileJSON gives', async () => {
  const { run, read, folder } = workspace();
  const { code, stderr } = await run(
    'tiles --quantity geoid --zoom 0-1 --lmax 20 --workers 0 --tile-size 64 --out a/geoid',
  );
  expect([code, stderr]).toEqual([0, expect.stringMatching(/wrote 5 of 5 tiles \(colours from -1\d+ to 1\d+ m\)/)]);
  const names = ['0/0/0.png', '1/0/0.png', '1/0/1.png', '1/1/0.png', '1/1/1.png'];
  expect(filesIn(join(folder, 'a/geoid'))).toEqual([...names, 'tiles.json']);
  const json = JSON.parse(read('a/geoid/tiles.json'));
  expect(json).toMatchObject({ tilejson: '3.0.0', tiles: ['{z}/{x}/{y}.png'], minzoom: 0, maxzoom: 1, tileSize: 64 });

  const [low, high] = json.tesseral.range;
  const valuesOf = (name) => {
    const { palette, data } = decode(read(`a/geoid/${name}`, null));
    expect(palette.map((color) => `#${Buffer.from(color).toString('hex')}`)).toEqual(json.tesseral.colors);
    return [...data].map((step) => low + ((step + 0.5) * (high - low)) / palette.length);
  };
  // The geoid is lowest south of India, at about -105 m, and is never that low in the west.
  const lowest = names.map((name) => Math.min(...valuesOf(name)));
  expect(lowest[3]).toBeLessThan(-95);
  expect(Math.abs(lowest[0] - lowest[3])).toBeLessThan(3);
  expect(lowest[1]).toBeGreaterThan(-70);
});
