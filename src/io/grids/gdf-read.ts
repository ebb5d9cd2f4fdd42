// ICGEM's grid format: keywords up to end_of_head, then rows of longitude, latitude and values.
import { TesseralError } from '../../core/errors.js';
import type { Metadata } from '../../core/metadata.js';
import type { ByteReader } from '../byte-reader.js';
import { forEachLine, type Line } from '../tokenizer.js';
import { fromIcgemUnit, fromKeywords } from './gdf-header.js';
import type { ReadGridOptions, StoredFile } from './grid-file.js';
import { GridRows, type RowBatch } from './rows.js';

const MAX_HEADER_LINES = 2000;
const BATCH_ROWS = 2 ** 14;

/** Each column after the coordinates is a variable, named by its caption. */
export async function openGdf(content: ByteReader, options: ReadGridOptions): Promise<StoredFile> {
  const reader = new GdfReader(options);
  await forEachLine(content, (line) => reader.visit(line));
  return { format: 'gdf', variables: reader.finish() };
}

class GdfReader {
  readonly #rows: GridRows;
  readonly #keywords = new Map<string, string>();
  #captions: string[] = [];
  #units: string[] = [];
  #isLatitudeFirst = false;
  #gap = Number.NaN;
  #lastLength = 0;
  /** Undefined within the header. */
  #batch?: RowBatch;

  constructor(options: ReadGridOptions) {
    this.#rows = new GridRows(options);
  }

  visit(line: Line): void {
    if (!line.hasNextToken()) return;
    if (!this.#batch) {
      this.#visitHeader(line);
      return;
    }
    // ICGEM's rows are equally long, so a shorter one without its line break has lost digits.
    if (!line.isTerminated && line.length < this.#lastLength)
      throw line.error('the row is shorter than the one before.');
    this.#lastLength = line.length;
    const { lat, lon, lines, values } = this.#batch;
    if (this.#isLatitudeFirst) lat.push(line.nextNumber('the latitude'));
    lon.push(line.nextNumber('the longitude'));
    if (!this.#isLatitudeFirst) lat.push(line.nextNumber('the latitude'));
    for (const column of values) {
      const value = line.nextNumber('the value');
      column.push(value === this.#gap ? Number.NaN : value);
    }
    if (line.hasNextToken()) throw line.error(`the row has more than the ${values.length + 2} columns of the header.`);
    if (lines.push(line.number) === BATCH_ROWS) this.#nextBatch();
  }

  finish(): StoredFile['variables'] {
    if (!this.#batch) throw new TesseralError('invalid-file', 'The .gdf file is cut off: it has no end_of_head.');
    this.#nextBatch();
    const count = (keyword: string): number => Number(this.#keywords.get(keyword));
    const expected = count('number_of_gridpoints') || count('latitude_parallels') * count('longitude_parallels');
    if (expected && expected !== this.#rows.count) {
      const message = `The .gdf file is cut off or was edited: it has ${this.#rows.count} rows, and its header says ${expected}.`;
      throw new TesseralError('invalid-file', message);
    }
    return this.#rows.finish(this.#captions.map((name, column) => ({ name, metadata: this.#metadata(column) })));
  }

  #visitHeader(line: Line): void {
    if (line.number > MAX_HEADER_LINES) throw line.error('the header has no end_of_head.');
    const text = line.text.trim();
    const [first, ...rest] = text.split(/\s+/);
    const keyword = first.toLowerCase();
    if (keyword.startsWith('end_of_head')) {
      this.#endHeader(line);
    } else if (/^(longitude latitude|latitude longitude)$/i.test(`${first} ${rest[0]}`)) {
      this.#isLatitudeFirst = keyword === 'latitude';
      this.#captions = rest.slice(1);
    } else if (keyword.startsWith('[')) {
      this.#units = Array.from(text.matchAll(/\[([^[\]]*)\]/g), ([, unit]) => unit).slice(2);
    } else {
      this.#keywords.set(keyword, text.slice(first.length).trim());
    }
  }

  #endHeader(line: Line): void {
    const angleUnit = this.#keywords.get('long_lat_unit') ?? 'degree';
    if (!/^deg/i.test(angleUnit)) throw line.error(`long_lat_unit is ${angleUnit.slice(0, 40)}, and must be degree.`);
    const layout = this.#keywords.get('grid_format')?.toLowerCase() ?? '';
    if (this.#captions.length === 0) {
      this.#isLatitudeFirst = layout.startsWith('lat');
      this.#captions = [...(layout.includes('height') ? ['height'] : []), this.#keywords.get('functional') || 'value'];
    }
    if (new Set(this.#captions).size < this.#captions.length) throw line.error('two columns have the same caption.');
    this.#gap = Number.parseFloat(this.#keywords.get('gapvalue')?.replace(/d/i, 'e') ?? '');
    this.#nextBatch();
  }

  #nextBatch(): void {
    if (this.#batch) this.#rows.add(this.#batch);
    this.#batch = { lat: [], lon: [], dates: [], lines: [], values: this.#captions.map(() => []) };
  }

  #metadata(column: number): Metadata {
    const name = this.#captions[column];
    const unit = this.#units[column] ? { unit: fromIcgemUnit(this.#units[column]) } : {};
    // The header describes the functional, and not the heights at which it holds.
    if (column === 0 && this.#keywords.get('grid_format')?.includes('height')) return { quantity: name, ...unit };
    const prefix = `${name.toLowerCase()}.`;
    const keywords = new Map(this.#keywords);
    for (const [key, value] of this.#keywords)
      if (key.startsWith(prefix)) keywords.set(key.slice(prefix.length), value);
    return { ...unit, ...fromKeywords(keywords) };
  }
}
