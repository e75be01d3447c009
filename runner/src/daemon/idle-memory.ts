import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';

const IDLE_MS = 10_000;

/** Gives memory back once a machine has had no run for a while. Left to itself, V8 keeps its largest heap. */
export function shrinkWhenIdle(isIdle: () => boolean): { touch(): void } {
  const timer = setTimeout(() => {
    if (!isIdle()) return;
    setFlagsFromString('--expose-gc');
    runInNewContext('gc')({ type: 'major', flavor: 'last-resort' });
  }, IDLE_MS).unref();
  return { touch: () => void timer.refresh() };
}
