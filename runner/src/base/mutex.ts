const lastInLine = new Map<string, Promise<void>>();

/** Waits until all who asked earlier for `key` are done. Disposing of the answer lets the next one go. */
export async function acquireLock(key: string): Promise<Disposable> {
  const { promise: mine, resolve } = Promise.withResolvers<void>();
  const before = lastInLine.get(key);
  lastInLine.set(key, mine);
  await before;
  return {
    [Symbol.dispose]() {
      if (lastInLine.get(key) === mine) lastInLine.delete(key);
      resolve();
    },
  };
}
