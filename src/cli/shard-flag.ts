import { InvalidArgumentError, Option } from 'commander';
import type { Shard } from '../node/batch/shard.js';

/** `--shard`, for the commands whose work several machines can share with no word between them. */
export function shardOption(): Option {
  return new Option('--shard <i/n>', 'do only part i of n, from 1/n to n/n').argParser(parseShard);
}

function parseShard(text: string): Shard {
  const [index, count] = /^(\d{1,9})\/(\d{1,9})$/.exec(text)?.slice(1).map(Number) ?? [];
  if (!(index >= 1 && index <= count)) throw new InvalidArgumentError('Give i/n with i from 1 to n, such as 2/8.');
  return { index, count };
}
