import { mkdirSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { type Command, InvalidArgumentError, Option } from 'commander';
import { TesseralError } from '../core/errors.js';
import type { Region } from '../core/regular-grid.js';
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
import { writeFileAtomically } from '../node/atomic-write.js';
import { explainSystemError } from '../node/file-errors.js';
import { COLOR_MAPS, type ColorMap } from '../plot/colors.js';
import { parseCount, parseNumber, parseRegion } from './arguments.js';
import { type ComputationFlags, computingCommand, withModel } from './computation.js';
import { describeResult } from './messages.js';
import { report, showProgress } from './terminal.js';

interface Flags extends ComputationFlags {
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

/** Part `index` of `count`, from 1. */
interface Shard {
  readonly index: number;
  readonly count: number;
}

/** The world to zoom 13. More is a slip of the finger, and would fill the disk. */
const MAX_TILES = 1e8;

/** Tiles under way at once, so that workers compute some while others are compressed and written. */
const LANES = 4;

const DESCRIPTION = 'tiles.json';

/** `tesseral tiles`. */
export function tilesCommand(signal: AbortSignal): Command {
  const choice = (flag: string, help: string, names: readonly string[]): Option =>
    new Option(flag, help).choices(names).default(names[0]);
  return computingCommand('tiles')
    .description(`write map tiles as DIR/z/x/y.png, and DIR/${DESCRIPTION}`)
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
    .option('--url <base>', `where the folder will be served, for ${DESCRIPTION} (default: relative paths)`)
    .option('--shard <i/n>', 'write only part i of n, from 1/n to n/n', parseShard)
    .action((source: string, flags: Flags) => run(source, flags, signal));
}

async function run(source: string, flags: Flags, signal: AbortSignal): Promise<void> {
  const { quantity, component, out, height, scheme, tileSize, encoding, range, colorMap, url } = flags;
  const pyramid = { ...flags.zoom, region: flags.region };
  const total = countTiles(scheme, pyramid);
  if (total > MAX_TILES) {
    throw new TesseralError(
      'limit-exceeded',
      `That makes ${total.toPrecision(2)} tiles, above the limit of ${MAX_TILES}. Lower --zoom, or give --region.`,
    );
  }
  await withModel(source, flags, signal, async (model, options) => {
    const tiles = await createTileSource(model, quantity, {
      ...options,
      ...{ component, height, scheme, tileSize, range, colorMap, maxCacheBytes: 0 },
      onProgress: (fraction) => showProgress('preparing', fraction),
    });
    const base = url === undefined ? '' : url.replace(/\/?$/, '/');
    const description = tileJson(tiles, { ...pyramid, encoding, url: `${base}{z}/{x}/{y}.png` });
    const path = join(out, DESCRIPTION);
    await warnOfLeftovers(path, description);
    const written = await writeTiles(tiles, pyramid, total, flags, signal);
    // Last, so that a new folder that has it is complete.
    await writeInFolder(path, `${JSON.stringify(description, undefined, 2)}\n`, signal);
    const { unit, range: ends } = tiles.legend;
    report(describeResult({ ...tiles.metadata, unit }));
    const scale = encoding === 'color' ? `colours from ${ends[0]} to ${ends[1]} ${unit}` : encoding;
    report(`wrote ${written} of ${total} tiles (${scale}) and ${path}`);
  });
}

/** Shards take the tiles in turn, so that each gets its share of every zoom. */
async function writeTiles(
  tiles: TileSource,
  pyramid: Pyramid,
  total: number,
  { out, encoding, shard = { index: 1, count: 1 } }: Flags,
  signal: AbortSignal,
): Promise<number> {
  const queue = listTiles(tiles, pyramid);
  let taken = 0;
  let written = 0;
  // A lane that fails closes the queue, and with that ends the others.
  const lane = async (): Promise<void> => {
    for (const tile of queue) {
      if (taken++ % shard.count !== shard.index - 1) continue;
      const png = await tiles.png(tile, { encoding, signal });
      await writeInFolder(join(out, String(tile.z), String(tile.x), `${tile.y}.png`), png, signal);
      written++;
      showProgress('tiles', taken / total);
    }
  };
  for (const outcome of await Promise.allSettled(Array.from({ length: LANES }, lane))) {
    if (outcome.status === 'rejected') throw outcome.reason;
  }
  return written;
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
async function warnOfLeftovers(path: string, next: TileJson): Promise<void> {
  const earlier: Partial<TileJson> | undefined = await readFile(path, 'utf8')
    .then(JSON.parse)
    .catch(() => undefined);
  if (!earlier) return;
  const current: TileJson = JSON.parse(JSON.stringify(next));
  const differs = (...members: (keyof TileJson)[]): boolean =>
    members.some((member) => !isDeepStrictEqual(earlier[member], current[member]));
  if (differs('tesseral', 'encoding', 'tileSize', 'crs') && differs('minzoom', 'maxzoom', 'bounds', 'crs')) {
    report(`warning: ${dirname(path)} holds tiles of other values or colours. Those that are not replaced remain.`);
  }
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

function parseShard(text: string): Shard {
  const [index, count] = /^(\d+)\/(\d+)$/.exec(text)?.slice(1).map(Number) ?? [];
  if (!(index >= 1 && index <= count)) throw new InvalidArgumentError('Give i/n with i from 1 to n, such as 2/8.');
  return { index, count };
}
