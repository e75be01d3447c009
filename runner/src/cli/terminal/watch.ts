import type { Change } from '@company-agents/shared/contract/machine';
import { createParser } from 'eventsource-parser';
import { UserError } from '../../base/errors.ts';
import type { Cli } from './cli.ts';

/**
 * Calls `check` now, and again after each change that `concerns` it, until it returns something.
 * Changes are pushed, so waiting makes no requests.
 */
export async function watchUntil<Result>(
  cli: Cli,
  concerns: (change: Change) => boolean,
  check: () => Promise<Result | undefined>,
): Promise<Result> {
  const stream = await cli.open('changes.watch', {});
  let stale = true;
  const parser = createParser({
    onEvent({ event, data }) {
      stale ||= event === 'ready' || (event === 'change' && concerns(JSON.parse(data)));
    },
  });
  const chunks = stream.setEncoding('utf8')[Symbol.asyncIterator]();
  try {
    for (;;) {
      if (stale) {
        stale = false;
        const result = await check().catch(ignoreOutage);
        if (result !== undefined) return result;
      }
      const chunk = await chunks.next().catch(() => undefined);
      if (!chunk || chunk.done)
        throw new UserError(
          'The runner stopped while this command was waiting. The work goes on once it is back.',
        );
      parser.feed(chunk.value);
    }
  } finally {
    stream.destroy();
  }
}

/** When the link is back, `ready` brings another check. */
function ignoreOutage(error: unknown): undefined {
  if ((error as { code?: string }).code !== 'unavailable') throw error;
}
