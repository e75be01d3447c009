import { once, setMaxListeners } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';

const FIRST_POLL_MS = 2;
const LONGEST_POLL_MS = 100;

/** Whether `promise` settles within `ms`. No timer is left behind. */
export async function settlesWithin(promise: Promise<unknown>, ms: number): Promise<boolean> {
  const { promise: expired, resolve } = Promise.withResolvers<boolean>();
  const timer = setTimeout(resolve, ms, false);
  const yes = () => true;
  try {
    return await Promise.race([promise.then(yes, yes), expired]);
  } finally {
    clearTimeout(timer);
  }
}

/** Polls whether `condition` holds within `ms`. For things with no event, such as a non-child's exit. */
export async function holdsWithin(condition: () => boolean, ms: number): Promise<boolean> {
  const deadline = performance.now() + ms;
  for (let pause = FIRST_POLL_MS; !condition(); pause = Math.min(pause * 2, LONGEST_POLL_MS)) {
    if (performance.now() >= deadline) return false;
    await sleep(pause);
  }
  return true;
}

/** `util.aborted` holds its listener weakly, and of several on one resource all but the last can be collected. */
export async function whenAborted(signal: AbortSignal): Promise<void> {
  if (!signal.aborted) await once(signal, 'abort');
}

/** A signal that follows another after a delay, which leaves time to finish what is under way. */
export function afterGrace(signal: AbortSignal, ms: number): AbortSignal {
  const later = new AbortController();
  setMaxListeners(0, later.signal);
  void whenAborted(signal).then(() => setTimeout(() => later.abort(), ms).unref());
  return later.signal;
}
