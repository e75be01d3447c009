const lastInLine = new Map<string, Promise<void>>();

/** Acquires the in-process lock for `key`, in order of request. Disposing of the result releases it. */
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
