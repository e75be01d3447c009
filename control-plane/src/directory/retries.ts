import { isTransient } from '../company/object/platform-errors.ts';

/** Under five seconds in all, since GitHub waits ten for a webhook's answer and never sends it again. */
const PAUSES_MS = [50, 200, 800, 2400];

/** Repeats `attempt` while it fails for a reason that Cloudflare says to retry. It must be safe to repeat. */
export async function withRetries<Result>(attempt: (isRepeat: boolean) => Promise<Result>): Promise<Result> {
  for (let failures = 0; ; failures++) {
    try {
      return await attempt(failures > 0);
    } catch (error) {
      const pause = PAUSES_MS[failures];
      if (!pause || !isTransient(error)) throw error;
      await scheduler.wait(pause * (0.5 + Math.random() / 2));
    }
  }
}

/** D1, with each query and batch retried. A write may have been applied before it failed, so each must bear a repeat. */
export function retrying(d1: D1Database): D1Database {
  const wrap = (statement: D1PreparedStatement) => ({
    statement,
    bind: (...values: unknown[]) => wrap(statement.bind(...values)),
    run: () => withRetries(() => statement.run()),
    all: () => withRetries(() => statement.all()),
    raw: () => withRetries(() => statement.raw()),
  });
  return {
    prepare: (query: string) => wrap(d1.prepare(query)),
    batch: (wrapped: { statement: D1PreparedStatement }[]) =>
      withRetries(() => d1.batch(wrapped.map(({ statement }) => statement))),
  } as unknown as D1Database;
}
