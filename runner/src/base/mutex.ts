import { UserError } from './errors.ts';
import { whenAborted } from './wait.ts';

const lastInLine = new Map<string, Promise<void>>();

/** Acquires the in-process lock for `key`, in order of request. Disposing of the result releases it. */
export async function acquireLock(key: string, signal?: AbortSignal): Promise<Disposable> {
  const { promise: mine, resolve } = Promise.withResolvers<void>();
  const before = lastInLine.get(key);
  lastInLine.set(key, mine);
  const release = () => {
    if (lastInLine.get(key) === mine) lastInLine.delete(key);
    resolve();
  };
  const stopped = before && signal && whenAborted(signal).then(() => true);
  if (!(await (stopped ? Promise.race([before, stopped]) : before))) return { [Symbol.dispose]: release };
  // Those behind it in line must still wait for the holder.
  void before?.then(release);
  throw new UserError('It was stopped while it waited for its turn.');
}
