import { existsSync } from 'node:fs';
import { id } from '@company-agents/shared/contract/common';
import { ApiError } from '@company-agents/shared/errors';
import { readLog } from '../../base/log-file.ts';
import { holdsWithin } from '../../base/wait.ts';
import { runFiles } from '../../workspace/run-records.ts';
import { patchFromBundle } from '../../workspace/saved-work.ts';
import type { GatewayContext, GatewayHandlers } from './context.ts';

/** A run is on record at the control plane a moment before its grant arrives here. */
const GRANT_MS = 2000;

export const runHandlers = {
  async 'runs.log'(context, { params, query }) {
    const { files, live } = await localRun(context, params.runId, 'log');
    const lines = ReadableStream.from(readLog(files.log, query.follow ? live?.log : undefined));
    return new Response(lines, { headers: { 'content-type': 'application/x-ndjson' } });
  },

  async 'runs.patch'(context, { params, query }) {
    const { files, live, record } = await localRun(context, params.runId, 'work');
    if (live)
      throw new ApiError(
        'conflict',
        `That run has not ended. Its work so far is in ${record.workspacePath}.`,
      );
    if (record.sharedWorkspaceId) {
      const remedy = `company-agents workspace patch ${params.runId}`;
      throw new ApiError(
        'conflict',
        `That run is a step, whose work is in its workflow run's workspace. Run: ${remedy}`,
      );
    }
    const bundled = existsSync(files.bundle);
    if (!bundled && !record.saved && existsSync(record.workspacePath)) {
      throw new ApiError(
        'conflict',
        `That run's work was not saved as commits. It is in ${record.workspacePath}.`,
      );
    }
    const patch = bundled ? await patchFromBundle(files.bundle, query.format) : Buffer.alloc(0);
    return new Response(new Uint8Array(patch), { headers: { 'content-type': 'text/plain; charset=utf-8' } });
  },
} satisfies Partial<GatewayHandlers>;

/** What this machine has of a run, or a refusal that names the machine that has it. */
export async function localRun({ machine, call }: GatewayContext, ref: string, what: string) {
  const run = await call('runs.get', { runId: ref });
  if (run.runnerId !== machine.keyring.device.id) {
    const name =
      (await call('runners.list', {})).find((runner) => runner.id === run.runnerId)?.name ?? run.runnerId;
    throw new ApiError(
      'not_found',
      `That run's ${what} is on ${name}, which ran it, and never leaves there.`,
    );
  }
  const files = runFiles(machine.home, id.parse(run.id));
  if (run.status === 'running') await holdsWithin(() => files.read() !== undefined, GRANT_MS);
  const record = files.read();
  if (!record)
    throw new ApiError(
      'not_found',
      `This machine has no ${what} for that run: it never started, or was removed.`,
    );
  return { files, record, live: machine.pool.find(run.id) };
}
