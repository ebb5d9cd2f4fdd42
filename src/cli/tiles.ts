import { mkdirSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { type Command, InvalidArgumentError, Option } from 'commander';
import { TesseralError } from '../core/errors.js';
import type { Region } from '../core/grids/regular-grid.js';
import type { AnyOptions } from '../geodesy/evaluation/solve.js';
import type { Model } from '../geodesy/index.js';
import {
  createTileSource,
  listTiles,
  type TileJson,
  type TileScheme,
  type TileSource,
  tileJson,
} from '../gis/index.js';
import { ENCODINGS, type TileEncoding } from '../gis/tiles/encoding.js';
import { countTiles, type Pyramid } from '../gis/tiles/pyramid.js';
import { layoutOf } from '../gis/tiles/scheme.js';
import { writeFileAtomically } from '../node/atomic-write.js';
import { isInShard, type Shard } from '../node/batch/shard.js';
import { PYRAMID_FILE } from '../node/batch/task.js';
import { explainSystemError } from '../node/file-errors.js';
import { inLanes } from '../node/lanes.js';
import { COLOR_MAPS, type ColorMap, checkColorOptions } from '../plot/colors.js';
import { parseCount, parseNumber, parseRegion } from './arguments.js';
import { type ComputationFlags, computingCommand, withModel } from './computation.js';
import { describeResult } from './messages.js';
import { shardOption } from './shard-flag.js';
import { report, showProgress } from './terminal.js';

/** The flags of `tesseral tiles`. */
export interface TileFlags extends ComputationFlags {
  readonly zoom: Pyramid;
  readonly out: string;
  readonly region?: Region;
  readonly component?: string;
  readonly height?: number;
  readonly scheme: TileScheme;
  readonly tileSize?: number;
  readonly encoding: TileEncoding;
  readonly range?: [number, number];
  readonly colorMap?: ColorMap;
  readonly url?: string;
  readonly shard?: Shard;
}

/** The world to zoom 13. More is a slip of the finger, and would fill the disk. */
const MAX_TILES = 1e8;

/** `tesseral tiles`. */
export function tilesCommand(signal: AbortSignal): Command {
  const choice = (flag: string, help: string, names: readonly string[]): Option =>
    new Option(flag, help).choices(names).default(names[0]);
  return computingCommand('tiles')
    .description(`write map tiles as DIR/z/x/y.png, and DIR/${PYRAMID_FILE}`)
    .requiredOption('--zoom <range>', 'a zoom, or a range such as 0-4', parseZooms)
    .requiredOption('--out <folder>', 'the folder to write')
    .option('--region <W/E/S/N>', 'only the tiles that overlap it (default: the world)', parseRegion)
    .option('--component <name>', 'which value of a vector or tensor, such as north')
    .option('--height <meters>', 'height above the ellipsoid (default: 0)', parseNumber)
    .addOption(choice('--scheme <name>', 'EPSG:3857 or EPSG:4326', ['mercator', 'geographic']))
    .option('--tile-size <pixels>', 'side of a tile (default: 256)', parseCount)
    .addOption(choice('--encoding <name>', 'colours, or numbers in the colour channels', ENCODINGS))
    .option('--range <low/high>', "ends of the colour scale (default: from the world's values)", parseRange)
    .option('--color-map <name>', `${COLOR_MAPS.join(', ')}; each also with -reversed`)
    .option('--url <base>', `where the folder will be served, for ${PYRAMID_FILE} (default: relative paths)`)
    .addOption(shardOption())
    .action((source: string, flags: TileFlags) => run(source, flags, signal));
}

/** The pyramid that the flags describe. Refuses one that is too large, and all else that needs no model to see. */
export function checkedPyramid({ zoom, region, scheme, tileSize, range, colorMap }: TileFlags): Pyramid {
  layoutOf({ scheme, tileSize });
  checkColorOptions({ range, colorMap });
  const pyramid = { ...zoom, region };
  const total = countTiles(scheme, pyramid);
  if (total <= MAX_TILES) return pyramid;
  throw new TesseralError(
    'limit-exceeded',
    `That makes ${total.toPrecision(2)} tiles, above the limit of ${MAX_TILES}. Lower --zoom, or give --region.`,
  );
}

/** The tiles that the flags describe, for one who asks for each once. */
export function openTiles(model: Model, flags: TileFlags, options: AnyOptions): Promise<TileSource> {
  const { quantity, component, height, scheme, tileSize, range, colorMap } = flags;
  return createTileSource(model, quantity, {
    ...options,
    ...{ component, height, scheme, tileSize, range, colorMap, maxCacheBytes: 0 },
  });
}

/** The text of the pyramid's TileJSON. */
export function describePyramid(tiles: TileSource, { zoom, region, encoding, url }: TileFlags): string {
  const base = url === undefined ? '' : url.replace(/\/?$/, '/');
  const description = tileJson(tiles, { ...zoom, region, encoding, url: `${base}{z}/{x}/{y}.png` });
  return `${JSON.stringify(description, undefined, 2)}\n`;
}

async function run(source: string, flags: TileFlags, signal: AbortSignal): Promise<void> {
  const { out, scheme, encoding, shard } = flags;
  const pyramid = checkedPyramid(flags);
  const total = countTiles(scheme, pyramid);
  await withModel(source, flags, signal, async (model, options) => {
    const onProgress = (fraction: number): void => showProgress('preparing', fraction);
    const tiles = await openTiles(model, flags, { ...options, onProgress });
    const description = describePyramid(tiles, flags);
    const path = join(out, PYRAMID_FILE);
    const leftovers = await leftoversWarning(out, description);
    if (leftovers) report(`warning: ${leftovers}`);
    let [taken, written] = [0, 0];
    await inLanes(listTiles(tiles, pyramid), async (tile) => {
      if (!isInShard(taken++, shard)) return;
      const png = await tiles.png(tile, { encoding, signal });
      await writeInFolder(join(out, String(tile.z), String(tile.x), `${tile.y}.png`), png, signal);
      written++;
      showProgress('tiles', taken / total);
    });
    // Last, so that a new folder that has it holds all the tiles of this shard.
    await writeInFolder(path, description, signal);
    const { unit, range: ends } = tiles.legend;
    report(describeResult({ ...tiles.metadata, unit }));
    const scale = encoding === 'color' ? `colours from ${ends[0]} to ${ends[1]} ${unit}` : encoding;
    report(`wrote ${written} of ${total} tiles (${scale}) and ${path}`);
  });
}

function writeInFolder(path: string, content: string | Uint8Array, signal: AbortSignal): Promise<void> {
  try {
    mkdirSync(dirname(path), { recursive: true });
  } catch (error) {
    throw explainSystemError('write', path, error);
  }
  return writeFileAtomically(path, content, { signal });
}

/** Tiles of an earlier run that this one does not replace would pass for part of it. */
export async function leftoversWarning(folder: string, description: string): Promise<string | undefined> {
  const current: TileJson = JSON.parse(description);
  const earlier: Partial<TileJson> | undefined = await readFile(join(folder, PYRAMID_FILE), 'utf8')
    .then(JSON.parse)
    .catch(() => undefined);
  const differs = (...members: (keyof TileJson)[]): boolean =>
    members.some((member) => earlier && !isDeepStrictEqual(earlier[member], current[member]));
  if (!differs('tesseral', 'encoding', 'tileSize', 'crs') || !differs('minzoom', 'maxzoom', 'bounds', 'crs')) return;
  return `${folder} holds tiles of other values or colours. Those that are not replaced remain.`;
}

function parseZooms(text: string): Pyramid {
  const [, first, last = first] = /^(\d+)(?:-(\d+))?$/.exec(text) ?? [];
  if (!(Number(first) <= Number(last))) throw new InvalidArgumentError('Give a zoom, or a rising range such as 0-4.');
  return { minZoom: Number(first), maxZoom: Number(last) };
}

function parseRange(text: string): [number, number] {
  const ends = text.split('/');
  if (ends.length !== 2) throw new InvalidArgumentError('Give low/high, such as -100/100.');
  return [parseNumber(ends[0]), parseNumber(ends[1])];
}
