import { stripVTControlCharacters } from 'node:util';
import type { FailedCheck } from '../forge.ts';
import type { Session } from './client.ts';
import { allOf, PAGED } from './client.ts';

const FAILED = ['failure', 'timed_out', 'error'];
/** Failures go back together, since each return uses a round. A check that never ends holds them up only so long. */
const LONGEST_WAIT_MS = 15 * 60_000;
const LOG_TAIL_CHARS = 256 * 1024;
const SHOWN_LOG_CHARS = 6000;

/** GitHub has two kinds of result for a commit: check runs, and the older statuses. */
export async function failedChecks(session: Session, ref: string): Promise<FailedCheck[]> {
  const { runs, statuses } = await session.attempt(async ({ paginate }, scope) => ({
    runs: await allOf(
      paginate.iterator('GET /repos/{owner}/{repo}/commits/{ref}/check-runs', { ...scope, ...PAGED, ref }),
    ),
    statuses: await allOf(
      paginate.iterator('GET /repos/{owner}/{repo}/commits/{ref}/statuses', { ...scope, ...PAGED, ref }),
    ),
  }));
  // Statuses come newest first, and a later one with the same context replaces an earlier.
  const current = new Map(statuses.toReversed().map((status) => [status.context, status]));
  const results = [
    ...runs.map(({ id, name, conclusion, completed_at, html_url, output, app }) => ({
      name,
      url: html_url,
      result: conclusion ?? 'pending',
      at: completed_at,
      async output() {
        const log = app?.slug === 'github-actions' && (await endOfLog(session, Number(id)));
        return [output.title, output.summary, output.text, log].filter(Boolean).join('\n\n');
      },
    })),
    ...[...current.values()].map(({ context, state, updated_at, target_url, description }) => ({
      name: context,
      url: target_url,
      result: state,
      at: updated_at,
      output: async () => description ?? '',
    })),
  ];
  const failed = results.filter(({ result }) => FAILED.includes(result));
  const isOverdue = failed.some(({ at }) => Date.now() - Date.parse(at ?? '') > LONGEST_WAIT_MS);
  return isOverdue || results.every(({ result }) => result !== 'pending') ? failed : [];
}

/** The lines of an Actions job's log up to its last error. Those after it are the job's clearing up. */
async function endOfLog(session: Session, jobId: number): Promise<string> {
  const tail = await session
    .attempt(async ({ request }, scope) => {
      const { data } = await request('GET /repos/{owner}/{repo}/actions/jobs/{job_id}/logs', {
        ...scope,
        job_id: jobId,
        request: { ...scope.request, parseSuccessResponseBody: false },
      });
      let text = '';
      for await (const chunk of (data as ReadableStream).pipeThrough(new TextDecoderStream()))
        text = (text + chunk).slice(-LOG_TAIL_CHARS);
      return text;
    })
    // The failure is worth sending without it.
    .catch(() => 'Its log could not be read.');
  const lines = stripVTControlCharacters(tail)
    .replace(/^\d{4}-\S+Z /gm, '')
    .split(/\r?\n/);
  const last = lines.findLastIndex((line) => line.startsWith('##[error]'));
  return lines
    .slice(0, last < 0 ? undefined : last + 1)
    .join('\n')
    .slice(-SHOWN_LOG_CHARS)
    .toWellFormed();
}
