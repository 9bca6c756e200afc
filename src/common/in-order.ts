/**
 * Runs `start` on up to `window` items at once and yields the results in the items' order.
 * Nothing more is started while the consumer is busy, so memory stays flat when it is the slower side.
 */
export async function* inOrder<Item, Result>(
  items: Iterable<Item> | AsyncIterable<Item>,
  window: number,
  start: (item: Item) => Promise<Result>,
): AsyncGenerator<Result> {
  const pending: Promise<Result>[] = [];
  for await (const item of items) {
    const result = start(item);
    // A failure surfaces when its turn comes, not as an unhandled rejection before.
    result.catch(() => {});
    pending.push(result);
    if (pending.length >= window) yield await pending.shift()!;
  }
  while (pending.length > 0) yield await pending.shift()!;
}
