import { expect, test } from 'vitest';
import { loadModel } from '../../src/datasets/index.js';
import { toEllipsoidal, toOrthometric } from '../../src/gis/index.js';
import { numbersIn, PLACES, TRACK, trackOf } from '../io/gpx-samples.js';

const egm96 = await loadModel('egm96');
const [first, second, third] = PLACES.map(({ geoid }) => geoid);
const near = (...values) => values.map((value) => expect.closeTo(value, 3));
const WITH_GEOID = trackOf(
  '<ele>100</ele><geoidheight>-30</geoidheight>',
  '<ele>50</ele>',
  '<ele>20</ele><geoidheight>0</geoidheight>',
);

test('heights above sea level get their geoidheight where the schema wants it, and go back to the same text', async () => {
  const result = await toOrthometric(egm96, TRACK);
  // The 1s and the 7 are in a comment, in CDATA and in extensions.
  expect(numbersIn(result, 'ele')).toEqual(near(1, -third, 1, 1, 100 - first, 7, 0.5 - second));
  expect(numbersIn(result, 'geoidheight')).toEqual(near(third, first, second));
  expect(result).toMatch(/<\/time>\n {8}<geoidheight>[-.\d]+<\/geoidheight>\n {8}<name>/);
  expect(await toEllipsoidal(egm96, result)).toBe(TRACK);
});

test('a track is not lowered twice', async () => {
  await expect(toOrthometric(egm96, await toOrthometric(egm96, TRACK))).rejects.toThrow(/Line 6: .*set gpxHeight/);
});

test.each([
  ['ele+geoidheight', [70 - first, 50, 20 - third], [first, third]],
  ['ele', [100 - first, 50 - second, 20 - third], [first, second, third]],
])('gpxHeight %s says what the ellipsoidal height is', async (gpxHeight, heights, undulations) => {
  const result = await toOrthometric(egm96, WITH_GEOID, { gpxHeight });
  expect([numbersIn(result, 'ele'), numbersIn(result, 'geoidheight')]).toEqual([
    near(...heights),
    near(...undulations),
  ]);
});

test.each([
  [undefined, [70, 50 + second, 20 + third]],
  ['ele', [100 + first, 50 + second, 20 + third]],
])("toEllipsoidal undoes the receiver's own geoid, unless told (%s)", async (gpxHeight, heights) => {
  const result = await toEllipsoidal(egm96, WITH_GEOID, { gpxHeight });
  expect([numbersIn(result, 'ele'), numbersIn(result, 'geoidheight')]).toEqual([near(...heights), []]);
});

test('prefixes, decimal commas, gaps and a geoidheight out of place are as apps write them', async () => {
  const text = trackOf('<geoidheight>0.0</geoidheight><ele> 100,5 </ele>', '<ele>NaN</ele>', '<ele/>');
  const result = await toOrthometric(egm96, text.replace(/<(\/?)/g, '<$1g:'));
  expect(numbersIn(result, 'g:ele')).toEqual([...near(100.5 - first), Number.NaN]);
  expect(numbersIn(result, 'g:geoidheight')).toEqual(near(first));
});

test.each([
  [trackOf(''), {}, /No point of the GPX has a height/],
  [trackOf('<ele>12 ft</ele>'), {}, /Line 2: .*"12 ft" is not a number/],
  [trackOf('<ele>1</ele>'), { gpxHeight: 'ele+geoidheight' }, /No point of the GPX has a geoidheight/],
  [TRACK, { gpxHeight: 'msl' }, /gpxHeight must be/],
  ['track.gpx', {}, /the content of a GPX file/],
  [[{ lat: 1, lon: 2, height: 3 }], {}, /lists in one object/],
])('refuses (%#)', async (input, options, message) => {
  await expect(toOrthometric(egm96, input, options)).rejects.toThrow(message);
});
