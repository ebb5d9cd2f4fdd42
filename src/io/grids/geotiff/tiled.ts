// A tiled, compressed GeoTIFF from rows that arrive a few at a time, so that the grid is never in memory.
// The directory comes last. Only then is it known whether the offsets need BigTIFF.
import type { Field } from '../../../core/field.js';
import type { Grid } from '../../../core/grid.js';
import { layersOf } from '../grid-data.js';
import { align, encodeDirectory, encodeHeader, imageTags, type TagValue } from './tiff.js';
import { describeBands, geoTags, markNoData } from './write.js';

/** Some rows of a grid: their numbers, and for each band of the file, by name, a field of just those rows. */
export interface GridRows {
  readonly rows: readonly number[];
  readonly fields: Readonly<Record<string, Field>>;
}

/** How `encodeTiledGeoTiff` stores rows. */
export interface TiledOptions {
  /** Compresses to the zlib format. */
  readonly deflate: (bytes: Uint8Array) => Promise<Uint8Array>;
  /** The size from which the file is a BigTIFF. Default 4 GiB, where classic offsets end. */
  readonly bigFrom?: number;
}

/** The tiles of all bands that lie side by side, until `missing` rows have come. */
interface TileRow {
  readonly tiles: readonly Uint8Array[];
  missing: number;
}

/** A tile's place in the directory's lists, and its compressed bytes. */
type PackedTile = readonly [index: number, bytes: Uint8Array];

const TAG = { compression: 259, predictor: 317, width: 322, length: 323, offsets: 324, byteCounts: 325 } as const;
const DEFLATE = 8;
const FLOATING_POINT_PREDICTOR = 3;
/** Room for the header of either kind. */
const HEADER_BYTES = 16;
const SAMPLE_BYTES = 8;
const TILE_WIDTH = 256;
/** TIFF asks for multiples of 16. */
const TILE_HEIGHTS = [256, 128, 64, 32, 16];
const TILE_ROW_BYTES = 2 ** 24;

/** Wide grids get flatter tiles, since a whole row of tiles waits in memory. */
export function tileHeightOf(columns: number, bandCount: number): number {
  const fits = (height: number): boolean => height * columns * bandCount * SAMPLE_BYTES <= TILE_ROW_BYTES;
  return TILE_HEIGHTS.find(fits) ?? Math.min(...TILE_HEIGHTS);
}

/**
 * The pieces of the file in sequence, and at last the header, which goes in place of the first bytes. `parts` must give
 * each row once, in any sequence; neighbours should come soon after each other. The metadata are those of the last.
 */
export async function* encodeTiledGeoTiff(
  grid: Grid,
  parts: AsyncIterable<GridRows>,
  options: TiledOptions,
): AsyncGenerator<Uint8Array | { readonly position: number; readonly bytes: Uint8Array }> {
  let image: TiledImage | undefined;
  let packing: Promise<PackedTile[]> = Promise.resolve([]);
  yield new Uint8Array(HEADER_BYTES);
  for await (const part of parts) {
    image ??= new TiledImage(grid, Object.keys(part.fields).length, options);
    // The tiles of one part are compressed while the next is computed.
    yield* image.place(await packing);
    packing = Promise.all(image.add(part));
    packing.catch(() => {}); // A failure is thrown where it is awaited.
  }
  if (!image) throw new RangeError('A GeoTIFF needs rows.');
  yield* image.place(await packing);
  const { header, tail } = image.finish();
  yield* tail;
  yield { position: 0, bytes: header };
}

class TiledImage {
  readonly #grid: Grid;
  readonly #options: TiledOptions;
  readonly #tags: Map<number, TagValue>;
  readonly #height: number;
  readonly #across: number;
  readonly #down: number;
  readonly #open = new Map<number, TileRow>();
  readonly #offsets: Float64Array;
  readonly #byteCounts: Uint32Array;
  #end = HEADER_BYTES;

  constructor(grid: Grid, bandCount: number, options: TiledOptions) {
    const { rows, columns } = grid;
    this.#grid = grid;
    this.#options = options;
    this.#height = tileHeightOf(columns, bandCount);
    this.#across = Math.ceil(columns / TILE_WIDTH);
    this.#down = Math.ceil(rows / this.#height);
    this.#offsets = new Float64Array(bandCount * this.#down * this.#across);
    this.#byteCounts = new Uint32Array(this.#offsets.length);
    this.#tags = new Map([
      ...imageTags({ rows, columns, bytesPerSample: SAMPLE_BYTES }, bandCount),
      [TAG.compression, Uint16Array.of(DEFLATE)],
      [TAG.predictor, Uint16Array.of(FLOATING_POINT_PREDICTOR)],
      [TAG.width, Uint16Array.of(TILE_WIDTH)],
      [TAG.length, Uint16Array.of(this.#height)],
      [TAG.byteCounts, this.#byteCounts],
    ]);
  }

  /** Takes in rows, and starts to compress the tiles that they complete. */
  add({ rows, fields }: GridRows): Promise<PackedTile>[] {
    const { columns } = this.#grid;
    const { layers } = layersOf(fields);
    for (const [tag, value] of geoTags(this.#grid, layers[0].metadata, describeBands({ layers })))
      this.#tags.set(tag, value);
    const bands = Object.values(fields).map(({ values }) => values);
    if (bands.some(hasNaN)) markNoData(this.#tags);
    return rows.flatMap((row, index) => {
      const level = Math.floor(row / this.#height);
      const tileRow = this.#tileRow(level, bands.length);
      for (const [place, tile] of tileRow.tiles.entries()) {
        const values = bands[Math.floor(place / this.#across)].subarray(index * columns, (index + 1) * columns);
        const west = (place % this.#across) * TILE_WIDTH;
        predict(values.subarray(west, west + TILE_WIDTH), tile, (row % this.#height) * TILE_WIDTH * SAMPLE_BYTES);
      }
      if (--tileRow.missing > 0) return [];
      this.#open.delete(level);
      return tileRow.tiles.map(async (tile, place): Promise<PackedTile> => {
        const band = Math.floor(place / this.#across);
        return [(band * this.#down + level) * this.#across + (place % this.#across), await this.#options.deflate(tile)];
      });
    });
  }

  /** Gives tiles the next places in the file. */
  *place(tiles: readonly PackedTile[]): Generator<Uint8Array> {
    for (const [index, bytes] of tiles) {
      this.#offsets[index] = this.#end;
      this.#byteCounts[index] = bytes.length;
      this.#end += bytes.length;
      yield bytes;
    }
  }

  finish(): { header: Uint8Array; tail: Uint8Array[] } {
    if (this.#byteCounts.includes(0)) throw new RangeError('Rows of the GeoTIFF are missing.');
    const start = align(this.#end);
    const encode = (offsets: TagValue, isBig: boolean): Uint8Array =>
      encodeDirectory(this.#tags.set(TAG.offsets, offsets), start, isBig);
    const classic = encode(Uint32Array.from(this.#offsets), false);
    const isBig = start + classic.length >= (this.#options.bigFrom ?? 2 ** 32);
    const directory = isBig ? encode(BigUint64Array.from(this.#offsets, BigInt), true) : classic;
    return { header: encodeHeader(start, isBig), tail: [new Uint8Array(start - this.#end), directory] };
  }

  #tileRow(level: number, bandCount: number): TileRow {
    const tileBytes = this.#height * TILE_WIDTH * SAMPLE_BYTES;
    const tileRow = this.#open.get(level) ?? {
      tiles: Array.from({ length: bandCount * this.#across }, () => new Uint8Array(tileBytes)),
      missing: Math.min(this.#height, this.#grid.rows - level * this.#height),
    };
    this.#open.set(level, tileRow);
    return tileRow;
  }
}

function hasNaN(values: Float64Array): boolean {
  for (let index = 0; index < values.length; index++) if (Number.isNaN(values[index])) return true;
  return false;
}

/**
 * One row of a tile under the predictor of TIFF Technical Note 3: the bytes of its values sorted by rank, the most
 * significant first, and each less the one before. Zeros fill a row beyond the grid's edge.
 */
function predict(values: Float64Array, tile: Uint8Array, start: number): void {
  const bytes = new Uint8Array(values.buffer, values.byteOffset, values.byteLength);
  let previous = 0;
  for (let rank = 0; rank < SAMPLE_BYTES; rank++) {
    let target = start + rank * TILE_WIDTH;
    for (let source = SAMPLE_BYTES - 1 - rank; source < bytes.length; source += SAMPLE_BYTES) {
      const byte = bytes[source];
      tile[target++] = byte - previous;
      previous = byte;
    }
    if (values.length === TILE_WIDTH) continue;
    tile[target] = -previous;
    previous = 0;
  }
}
