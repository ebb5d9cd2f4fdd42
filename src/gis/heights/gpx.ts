// The heights of GPX. A point's `ele` may be above sea level or above the ellipsoid, and the file does not say which.
// Its `geoidheight`, if it has one, is the N that its writer knew.
import { TesseralError } from '../../core/errors.js';
import { createBreather } from '../../engine/breathe.js';
import { type Child, GPX_COLUMNS, type GpxPoint, gpxHeader, readGpxPoints } from '../../io/points/gpx.js';
import { RowReader } from '../../io/points/row-reader.js';
import type { HeightKind } from './geojson-system.js';
import type { GpxOptions } from './gpx-options.js';

/** What `convertGpx` is to do. */
export interface GpxRequest extends Pick<GpxOptions, 'gpxHeight' | 'signal'> {
  readonly to: HeightKind;
  readonly geoidAt: (places: { lat: number[]; lon: number[] }) => Promise<Float64Array>;
}

/** The points of a file with their new heights. */
export interface GpxConversion {
  readonly points: readonly GpxPoint[];
  /** The N that was applied. */
  readonly undulations: Float64Array;
  /** NaN for a point that stays as it is. */
  readonly heights: Float64Array;
  /** Whether any height came from a `geoidheight`. */
  readonly usesGeoidHeight: boolean;
}

const SLICE = 2 ** 18;
const DECIMALS = 4;
/** The schema puts `geoidheight` after these. */
const BEFORE_GEOID_HEIGHT = ['ele', 'time', 'course', 'speed', 'magvar'];

/** Reads the points of `text`, and computes their heights. */
export async function convertGpx(text: string, { to, gpxHeight, geoidAt, signal }: GpxRequest): Promise<GpxConversion> {
  const points: GpxPoint[] = [];
  for await (const some of readGpxPoints(slicesOf(text, signal))) for (const point of some) points.push(point);
  const reader = new RowReader(gpxHeader({}));
  const column = (name: string): { index: number; unit: string } => ({ index: GPX_COLUMNS.indexOf(name), unit: '' });
  const lat = points.map((point) => reader.angle(point, 'latitude', column('lat')));
  const lon = points.map((point) => reader.angle(point, 'longitude', column('lon')));
  const given = points.map((point) => reader.value(point, column('ele').index));
  if (given.every(Number.isNaN)) {
    throw new TesseralError('invalid-file', 'No point of the GPX has a height (ele), so there is nothing to convert.');
  }
  const own = points.map((point, index) => {
    if (gpxHeight === 'ele' || Number.isNaN(given[index])) return Number.NaN;
    const value = reader.value(point, column('geoidheight').index);
    // Receivers that know no geoid write 0.
    return value === 0 && gpxHeight === undefined ? Number.NaN : value;
  });
  const first = own.findIndex((value) => !Number.isNaN(value));
  if (to === 'orthometric' && gpxHeight === undefined && first >= 0) throw ambiguity(points[first]);

  const undulations = await geoidAt({ lat, lon });
  const heights = undulations.map((undulation, index) => {
    if (to === 'orthometric') return given[index] + (gpxHeight === 'ele+geoidheight' ? own[index] : 0) - undulation;
    if (!Number.isNaN(own[index])) undulations[index] = own[index];
    return given[index] + undulations[index];
  });
  if (heights.every(Number.isNaN)) throw new TesseralError('invalid-file', 'No point of the GPX has a geoidheight.');
  return { points, undulations, heights, usesGeoidHeight: first >= 0 };
}

async function* slicesOf(text: string, signal?: AbortSignal): AsyncGenerator<string> {
  const breathe = createBreather(signal);
  for (let start = 0; start < text.length; start += SLICE) {
    await breathe();
    yield text.slice(start, start + SLICE);
  }
}

function ambiguity({ line }: GpxPoint): TesseralError {
  return new TesseralError(
    'invalid-argument',
    `Line ${line}: the point has a geoidheight, so its ele is probably above sea level already. To move it to this ` +
      'geoid, set gpxHeight to "ele+geoidheight". If it is above the ellipsoid all the same, set gpxHeight to "ele".',
  );
}

/** `text` with the new heights. Those above the geoid get a `geoidheight`, and those above the ellipsoid lose it. */
export function rewriteGpx(text: string, to: HeightKind, { points, undulations, heights }: GpxConversion): string {
  const parts: string[] = [];
  let copied = 0;
  for (const [index, { children }] of points.entries()) {
    const ele = children.get('ele');
    if (!ele || Number.isNaN(heights[index])) continue;
    const element = (name: string, value: number): string => {
      const full = ele.opening.name.replace(/ele$/, name);
      return `<${full}>${Number(value.toFixed(DECIMALS))}</${full}>`;
    };
    const edits = [{ start: ele.opening.start, end: ele.closing.end, insert: element('ele', heights[index]) }];
    const old = children.get('geoidheight');
    if (old) edits.push({ start: startOfIndent(text, old), end: old.closing.end, insert: '' });
    if (to === 'orthometric') {
      const end = Math.max(...BEFORE_GEOID_HEIGHT.map((name) => children.get(name)?.closing.end ?? 0));
      const indent = text.slice(startOfIndent(text, ele), ele.opening.start);
      edits.push({ start: end, end, insert: indent + element('geoidheight', undulations[index]) });
    }
    for (const { start, end, insert } of edits.sort((one, other) => one.start - other.start || one.end - other.end)) {
      parts.push(text.slice(copied, start), insert);
      copied = end;
    }
  }
  return parts.join('') + text.slice(copied);
}

function startOfIndent(text: string, { opening }: Child): number {
  let start = opening.start;
  while (/\s/.test(text[start - 1])) start--;
  return start;
}
