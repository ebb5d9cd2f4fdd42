import { checkChoice, checkInteger, checkOptionNames } from '../../core/checks.js';
import { Field } from '../../core/field.js';
import { fejerGrid } from '../../core/grids/grids.js';
import type { Metadata } from '../../core/metadata.js';
import { createBreather } from '../../engine/breathe.js';
import { checkRunOptions, partOf } from '../../engine/options.js';
import { OPTION_NAMES } from '../../geodesy/evaluation/options.js';
import type { Model, QuantityLike } from '../../geodesy/index.js';
import { type ColorOptions, checkColorOptions, colorScale } from '../../plot/colors.js';
import { COLOR_OPTIONS } from '../../plot/option-names.js';
import { TileCache } from './cache.js';
import { checkEncoding, type Display, encodePixels, encodePng, type TileEncoding } from './encoding.js';
import { withFewRows } from './few-rows.js';
import { layoutOf, type Tile, type TileLayout, type TileScheme, tileGrid, wrapTile } from './scheme.js';
import { findShortcut } from './shortcut.js';
import { labelOf, type SubjectOptions, samplerOf } from './subject.js';

/** The options of `createTileSource`. `signal` and `onProgress` concern that call, not the tiles. */
export interface TileSourceOptions extends SubjectOptions, Partial<TileLayout>, ColorOptions {
  /** The most memory for finished tiles, in bytes. Default 64 MiB, which holds 128 tiles. */
  readonly maxCacheBytes?: number;
  /** False makes no surface series of the quantity: a quicker start, and slower tiles at low zooms. Default true. */
  readonly precompute?: boolean;
  /**
   * `float32` lets that series be off by 1e-4 of the largest value, and sums it in float32. Anomalies and the
   * equipotential geoid then have such a series too, and much faster tiles. Default `float64`.
   */
  readonly arithmetic?: 'float64' | 'float32';
}

const TILE_OPTIONS = [
  'component',
  'height',
  'radius',
  'scheme',
  'tileSize',
  'buffer',
  'maxCacheBytes',
  'precompute',
  'arithmetic',
];

/** The options of a request for a tile. */
export interface TileOptions {
  /** Rejects the request. The work stops as well, unless another request waits for the same tile. */
  readonly signal?: AbortSignal;
}

/** The options of a request for a tile as an image. */
export interface TileImageOptions extends TileOptions {
  /** Default `color`. */
  readonly encoding?: TileEncoding;
}

/** The arguments of `new ImageData`: red, green, blue and alpha of each pixel, in rows from the top. */
export interface TileImage {
  readonly data: Uint8ClampedArray<ArrayBuffer>;
  readonly width: number;
  readonly height: number;
}

/** All that a colour bar needs. */
export interface Legend {
  readonly title: string;
  /** The customary unit, in which images and `range` are. */
  readonly unit: string;
  /** SI values times this are in `unit`. */
  readonly factor: number;
  /** Values beyond it take the colour of the nearer end. */
  readonly range: readonly [number, number];
  /** Equal steps through the range, as `#rrggbb`. */
  readonly colors: readonly string[];
}

/** What sources that differ in their colours alone have in common. */
interface Content {
  readonly layout: TileLayout;
  readonly label: Pick<Legend, 'title' | 'unit' | 'factor'>;
  /** The whole world, from which the colour scale comes. */
  readonly overview: Field;
  readonly cache: TileCache;
  readonly compute: (tile: Tile, signal: AbortSignal) => Promise<Field>;
}

/** The tiles of one quantity, on one colour scale. Make one with `createTileSource`. */
export class TileSource implements TileLayout {
  readonly scheme: TileScheme;
  readonly tileSize: number;
  readonly buffer: number;
  /** What the values mean. */
  readonly metadata: Metadata;
  readonly legend: Legend;
  readonly #content: Content;
  readonly #display: Display;

  /** @internal */
  constructor(content: Content, { range, colorMap }: ColorOptions) {
    const { layout, label, overview } = content;
    const scale = colorScale(overview.values, label.factor, range, colorMap);
    const toHex = (channel: number): string => channel.toString(16).padStart(2, '0');
    this.scheme = layout.scheme;
    this.tileSize = layout.tileSize;
    this.buffer = layout.buffer;
    this.metadata = overview.metadata;
    this.legend = {
      ...label,
      range: [scale.low, scale.high],
      colors: scale.colors.map((color) => `#${color.map(toHex).join('')}`),
    };
    this.#content = content;
    this.#display = { ...label, scale };
  }

  /** The memory that finished tiles take at the moment. */
  get cachedBytes(): number {
    return this.#content.cache.bytes;
  }

  /** The values at the centres of the pixels, in SI units (magnetic ones in nT). The field's grid has their places. */
  async field(tile: Tile, options: TileOptions = {}): Promise<Field> {
    checkOptionNames('field', options, ['signal']);
    const { grid, values, metadata } = await this.#cached(tile, options);
    return new Field(grid, new Float64Array(values), metadata);
  }

  /** The pixels, for a canvas or a texture. */
  async image(tile: Tile, options: TileImageOptions = {}): Promise<TileImage> {
    const encoding = encodingOf('image', options);
    const { grid, values } = await this.#cached(tile, options);
    await createBreather(options.signal)();
    return { data: encodePixels(values, encoding, this.#display), width: grid.columns, height: grid.rows };
  }

  /** The bytes of a PNG file of the same pixels. */
  async png(tile: Tile, options: TileImageOptions = {}): Promise<Uint8Array<ArrayBuffer>> {
    const encoding = encodingOf('png', options);
    return encodePng((await this.#cached(tile, options)).values, encoding, this.#display);
  }

  /** The same tiles on another colour scale. The two sources share their cache. */
  withColors(options: ColorOptions): TileSource {
    checkOptionNames('withColors', options, COLOR_OPTIONS);
    checkColorOptions(options);
    return new TileSource(this.#content, options);
  }

  #cached(given: Tile, options: TileOptions): Promise<Field> {
    checkRunOptions(options);
    const tile = wrapTile(this.scheme, given);
    const { cache, compute } = this.#content;
    return cache.obtain(`${tile.z}/${tile.x}/${tile.y}`, (signal) => compute(tile, signal), options.signal);
  }
}

function encodingOf(callee: string, options: TileImageOptions): TileEncoding {
  checkOptionNames(callee, options, ['encoding', 'signal']);
  checkRunOptions(options);
  const { encoding = 'color' } = options;
  checkEncoding(encoding);
  return encoding;
}

/** Tiles of a gravity or magnetic quantity at any zoom, with the values of the full degree at the centres of their pixels. */
export async function createTileSource(
  model: Model,
  quantity: QuantityLike,
  options: TileSourceOptions = {},
): Promise<TileSource> {
  checkOptionNames('createTileSource', options, [...TILE_OPTIONS, ...COLOR_OPTIONS, ...OPTION_NAMES]);
  checkRunOptions(options);
  checkColorOptions(options);
  const {
    scheme,
    tileSize,
    buffer,
    range,
    colorMap,
    maxCacheBytes = 2 ** 26,
    precompute = true,
    arithmetic = 'float64',
    ...subject
  } = options;
  const layout = layoutOf({ scheme, tileSize, buffer });
  checkInteger('maxCacheBytes', maxCacheBytes, 0);
  checkChoice('precompute', precompute, [true, false]);
  checkChoice('arithmetic', arithmetic, ['float64', 'float32']);

  const { engine, signal, onProgress } = options;
  const fromModel = samplerOf(model, quantity, subject);
  const overview = await fromModel(fejerGrid({ rows: 180, columns: 360 }), { signal });
  // The last share is left for the end, since a shortcut may be found early or not at all.
  const shortcut = precompute
    ? await findShortcut(fromModel, overview.metadata, partOf(options, 0, 1.01), arithmetic)
    : undefined;
  const sample = shortcut ?? withFewRows(fromModel, overview.metadata.lmax ?? model.lmax);
  await createBreather(signal)();
  const source = new TileSource(
    {
      layout,
      label: labelOf(quantity, overview.metadata),
      overview,
      cache: new TileCache(maxCacheBytes),
      compute: (tile, own) => sample(tileGrid(layout, tile), { engine, signal: own }),
    },
    { range, colorMap },
  );
  onProgress?.(1);
  return source;
}
