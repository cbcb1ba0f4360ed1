/** Starts a task once there is room for it. Throws if an earlier task has failed. */
export type StartTask = (task: () => Promise<unknown>) => Promise<void>;

/**
 * Runs `produce`, which may start up to `limit` tasks side by side. It returns or throws only when
 * every task has ended, because Lambda would freeze a straggler and thaw it in the next invocation.
 */
export async function withTasks<T>(limit: number, produce: (start: StartTask) => Promise<T>): Promise<T> {
  const running = new Set<Promise<unknown>>();
  const failures: unknown[] = [];
  const start: StartTask = async (task) => {
    while (running.size >= limit) await Promise.race(running);
    if (failures.length > 0) throw failures[0];
    const ended: Promise<unknown> = task()
      .catch((error: unknown) => failures.push(error))
      .finally(() => running.delete(ended));
    running.add(ended);
  };
  const result = await produce(start).finally(() => Promise.all(running));
  if (failures.length > 0) throw failures[0];
  return result;
}

const READ_AHEAD = 16;

/** Maps items in order, with a few of the next ones already under way. */
export async function* mapAhead<Item, Result>(
  items: Iterable<Item> | AsyncIterable<Item>,
  map: (item: Item) => Promise<Result>,
): AsyncGenerator<Result, void> {
  const ahead: Promise<Result>[] = [];
  try {
    for await (const item of items) {
      const result = map(item);
      // A failure is thrown when its turn comes; until then it must not count as unhandled.
      result.catch(() => {});
      ahead.push(result);
      if (ahead.length === READ_AHEAD) yield await ahead.shift()!;
    }
    while (ahead.length > 0) yield await ahead.shift()!;
  } finally {
    await Promise.allSettled(ahead);
  }
}

/** `Array.fromAsync`, which Node 20 lacks. */
export async function collect<Item>(items: AsyncIterable<Item>): Promise<Item[]> {
  const all: Item[] = [];
  for await (const item of items) all.push(item);
  return all;
}
