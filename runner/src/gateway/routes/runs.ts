import { existsSync } from 'node:fs';
import { id } from '@company-agents/shared/contract/common';
import { ApiError } from '@company-agents/shared/errors';
import { readLog } from '../../base/log-file.ts';
import { holdsWithin } from '../../base/wait.ts';
import { storeBehind } from '../../daemon/retention/remains.ts';
import { madeFiles } from '../../equipment/attachments/made-files.ts';
import { Reading } from '../../workspace/reading.ts';
import { runFiles } from '../../workspace/run-records.ts';
import type { GatewayContext, GatewayHandlers } from './context.ts';

/** A run is on record at the control plane a moment before its grant arrives here. */
const GRANT_MS = 2000;

export const runHandlers = {
  async 'runs.log'(context, { params, query }) {
    const { files, live } = await localRun(context, params.runId, 'log');
    const lines = ReadableStream.from(readLog(files.log, query.follow ? live?.log : undefined));
    return new Response(lines, { headers: { 'content-type': 'application/x-ndjson' } });
  },

  async 'runs.files'(context, { params }) {
    await using reading = await readWorkOfRun(context, params.runId);
    return await madeFiles(reading);
  },

  'runs.patch': (context, { params, query }) => patchOfRun(context, params.runId, query.format),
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

export async function patchOfRun(
  context: GatewayContext,
  ref: string,
  format: 'patch' | 'diff',
): Promise<Response> {
  await using reading = await readWorkOfRun(context, ref);
  return asText(await reading.patch(format));
}

async function readWorkOfRun(context: GatewayContext, ref: string): Promise<Reading> {
  const { files, live, record } = await localRun(context, ref, 'work');
  const { workspacePath, sharedWorkspaceId, source, saved } = record;
  if (live) throw new ApiError('conflict', `That run has not ended. Its work so far is in ${workspacePath}.`);
  if (sharedWorkspaceId && !source) {
    const remedy = `company-agents workspace patch ${ref}`;
    throw new ApiError(
      'conflict',
      `That run is a step, whose work is in its workflow run's workspace. Run: ${remedy}`,
    );
  }
  if (!existsSync(files.bundle) && !saved && existsSync(workspacePath))
    throw new ApiError('conflict', `That run's work was not saved as commits. It is in ${workspacePath}.`);
  const { machine } = context;
  const store = await storeBehind(machine, source, sharedWorkspaceId);
  return Reading.of(machine, { bundles: [files.bundle], store, base: source?.base });
}

export const asText = (bytes: Buffer) =>
  new Response(new Uint8Array(bytes), { headers: { 'content-type': 'text/plain; charset=utf-8' } });
