// How `tesseral heights` converts each kind of file.
import { checkChoice, show } from '../../core/checks.js';
import type { Geodetic } from '../../core/coordinates.js';
import { TesseralError } from '../../core/errors.js';
import type { GravityOptions } from '../../geodesy/index.js';
import { geoidHeights, shiftGeoJson } from '../../gis/heights/convert.js';
import type { HeightKind } from '../../gis/heights/geojson-system.js';
import { rewriteValues } from '../../gis/heights/geojson-text.js';
import { GPX_HEIGHTS } from '../../gis/heights/gpx-options.js';
import type { Geoid, GeoJson, GpxOptions } from '../../gis/index.js';
import { formatCsv } from '../../io/points/csv.js';
import { findHeader } from '../../io/points/point-header.js';
import { openPointTable } from '../../io/points/point-table.js';
import { XML_ENCODING } from '../../io/points/table-text.js';
import type { ComputationFlags } from '../computation.js';
import { report } from '../terminal.js';
import { chooseHeightColumn, unusedName } from './columns.js';

export interface Flags extends Omit<ComputationFlags, 'quantity'> {
  readonly to: HeightKind;
  readonly in?: string;
  readonly out?: string;
  readonly column?: string;
  readonly columns?: readonly string[];
  readonly tolerance?: number;
  readonly encoding?: string;
}

/** A text, of which the beginning has been read. */
export interface Input {
  readonly head: string;
  /** All of it, the head too. */
  readonly pieces: AsyncIterable<string>;
}

interface Job {
  readonly geoid: Geoid;
  readonly options: GravityOptions;
  readonly input: Input;
  readonly flags: Flags;
}

/** Each kind of input, with the extensions of its result. */
export const FORMATS = {
  table: { title: 'a table', extensions: ['.csv'], convert: convertTable },
  geoJson: { title: 'GeoJSON', extensions: ['.geojson', '.json'], convert: convertGeoJson },
  gpx: { title: 'GPX', extensions: ['.gpx', '.csv'], convert: convertTrack },
};

/** GeoJSON and GPX are held in memory several times over. */
const MAX_DOCUMENT_CHARACTERS = 2 ** 27;
const GPX_DOUBTS = {
  orthometric: 'Many receivers and apps write heights above sea level there, and those need no conversion.',
  ellipsoidal: 'Some Android apps write ellipsoidal heights there, and those need no conversion.',
};

const otherThan = (kind: HeightKind): HeightKind => (kind === 'orthometric' ? 'ellipsoidal' : 'orthometric');
const cellOf = (value: number): number | string => (Number.isNaN(value) ? '' : value);
const countGaps = (values: Iterable<number>): number => [...values].filter(Number.isNaN).length;

function headerOf(names: readonly string[], to: HeightKind): string {
  return formatCsv([[...names, unusedName('geoid_m', names), unusedName(`${to}_height_m`, names)]]);
}

function warnOfGaps(gaps: number, count: number, lacking = 'height'): void {
  if (gaps > 0) report(`warning: no ${lacking} at ${gaps} of ${count} points, which are not converted.`);
}

async function* convertTable({ geoid, options, input, flags: { to, column, columns } }: Job): AsyncGenerator<string> {
  const header = findHeader(input.head, { columns });
  const { lat, lon } = header.columns;
  const others = header.names.filter((name, index) => name.trim() && index !== lat?.index && index !== lon?.index);
  const chosen = chooseHeightColumn(others, otherThan(to), column);
  report(`${otherThan(to)} heights from the column ${show(chosen)}`);
  async function* bytes(): AsyncGenerator<Uint8Array> {
    for await (const piece of input.pieces) yield Buffer.from(piece);
  }
  const chooseValues = (): number[] => [header.names.indexOf(chosen)];
  const { batches } = await openPointTable(bytes(), { columns, ignoreHeight: true, chooseValues });
  yield headerOf(header.names, to);
  const sign = to === 'orthometric' ? -1 : 1;
  let [gaps, count] = [0, 0];
  for await (const { positions, rows, columns: values } of batches) {
    const [given] = values;
    const undulations = await geoidHeights(geoid, positions as Geodetic<number[]>, options);
    gaps += countGaps(given);
    count += rows.length;
    yield formatCsv(
      rows.map((cells, row) => [...cells, undulations[row], cellOf(given[row] + sign * undulations[row])]),
    );
  }
  if (gaps > 0 && gaps === count) throw new TesseralError('invalid-file', `The column ${show(chosen)} has no heights.`);
  warnOfGaps(gaps, count);
}

async function* convertGeoJson({ geoid, options, input, flags }: Job): AsyncGenerator<string> {
  if (flags.column !== undefined) {
    throw new TesseralError('invalid-argument', 'GeoJSON has its heights in its positions. Leave --column out.');
  }
  yield await rewriteValues(await readDocument('GeoJSON', input, flags), (root: GeoJson) =>
    shiftGeoJson(flags.to === 'orthometric' ? -1 : 1, geoid, root, options),
  );
}

async function* convertTrack({ geoid, options, input, flags }: Job): AsyncGenerator<string> {
  const { to, out = '' } = flags;
  const gpxHeight = flags.column as GpxOptions['gpxHeight'];
  if (gpxHeight !== undefined) checkChoice('In GPX, --column', gpxHeight, GPX_HEIGHTS);
  const { convertGpx, rewriteGpx } = await import('../../gis/heights/gpx.js');
  const text = await readDocument('GPX', input, flags);
  const conversion = await convertGpx(text, {
    ...{ to, gpxHeight, signal: options.signal },
    geoidAt: (places) => geoidHeights(geoid, places, options),
  });
  const { points, undulations, heights, usesGeoidHeight } = conversion;
  report(usesGeoidHeight ? 'ellipsoidal heights from ele + geoidheight' : `${otherThan(to)} heights from ele`);
  if (!usesGeoidHeight && gpxHeight === undefined) report(`warning: GPX does not say what ele is. ${GPX_DOUBTS[to]}`);
  warnOfGaps(countGaps(heights), points.length, usesGeoidHeight && to === 'orthometric' ? 'ele or geoidheight' : 'ele');
  if (/\.csv$/i.test(out)) {
    yield headerOf((await import('../../io/points/gpx.js')).GPX_COLUMNS, to);
    yield formatCsv(points.map(({ cells }, index) => [...cells, undulations[index], cellOf(heights[index])]));
    return;
  }
  yield rewriteGpx(text, to, conversion).replace(XML_ENCODING, (whole, start, name) =>
    /^utf-8$/i.test(name) ? whole : `${start}UTF-8`,
  );
}

async function readDocument(format: string, { pieces }: Input, { columns }: Flags): Promise<string> {
  if (columns) throw new TesseralError('invalid-argument', `${format} has no columns to name. Leave --columns out.`);
  let whole = '';
  for await (const piece of pieces) {
    whole += piece;
    if (whole.length > MAX_DOCUMENT_CHARACTERS) {
      throw new TesseralError('limit-exceeded', `${format} is limited to 128 MiB. Split it, or save it as CSV.`);
    }
  }
  return whole;
}
