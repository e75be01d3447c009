import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';

const IDLE_MS = 10_000;

/** Releases memory once a machine has been idle for a while. Otherwise V8 keeps its peak heap size. */
export function shrinkWhenIdle(isIdle: () => boolean): { touch(): void } {
  const timer = setTimeout(() => {
    if (!isIdle()) return;
    setFlagsFromString('--expose-gc');
    runInNewContext('gc')({ type: 'major', flavor: 'last-resort' });
  }, IDLE_MS).unref();
  return { touch: () => void timer.refresh() };
}
