/** Part `index` of `count`, from 1. */
export interface Shard {
  readonly index: number;
  readonly count: number;
}

/**
 * Whether item number `item`, from 0, belongs to a shard. Items are dealt out in turn, and each round starts one shard
 * further on. Otherwise a list that alternates between dear and cheap items would give one of two shards all the work.
 */
export function isInShard(item: number, { index, count }: Shard = { index: 1, count: 1 }): boolean {
  return (item + Math.floor(item / count)) % count === index - 1;
}
