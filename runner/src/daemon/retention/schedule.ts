import { messageOf } from '@company-agents/shared/errors';
import type { RetentionParts } from './prune.ts';

/** Late enough not to slow start-up. */
export const FIRST_MS = 60_000;
export const EVERY_MS = 3_600_000;

/** Applies retention every hour, until disposed of. */
export function pruneRegularly(parts: RetentionParts): Disposable {
  const pruneNow = async () => {
    timer = setTimeout(pruneNow, EVERY_MS).unref();
    try {
      await (await import('./prune.ts')).prune(parts);
    } catch (error) {
      parts.notify('warn', `Could not clear away old workspaces: ${messageOf(error)}`);
    }
  };
  let timer = setTimeout(pruneNow, FIRST_MS).unref();
  return { [Symbol.dispose]: () => clearTimeout(timer) };
}
