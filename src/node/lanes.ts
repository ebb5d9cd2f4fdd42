/** Tiles under way at once, so that workers compute some while others are compressed and written. */
const LANES = 4;

/** Works through `items`, a few at a time. After a failure no more are begun, and it is thrown once all have ended. */
export async function inLanes<Item>(items: Iterator<Item>, work: (item: Item) => Promise<void>): Promise<void> {
  const failures: unknown[] = [];
  const lane = async (): Promise<void> => {
    for (let next = items.next(); !next.done && failures.length === 0; next = items.next()) {
      await work(next.value).catch((error) => failures.push(error));
    }
  };
  await Promise.all(Array.from({ length: LANES }, lane));
  if (failures.length > 0) throw failures[0];
}
