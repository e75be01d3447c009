import { join, resolve } from 'node:path';
import { ApiError } from '@company-agents/shared/errors';
import type { Grant } from '@company-agents/shared/wire/grant';
import { canOverlap } from '@company-agents/shared/workflows/graph';
import { z } from 'zod';
import { writeAtomically } from '../base/files.ts';
import type { Home } from '../base/paths.ts';
import { readStored } from '../base/stored.ts';
import type { Config } from '../config/schema.ts';
import { runFiles } from './run-records.ts';

/** The workspace of a workflow run. A plain task's workspace is described by its run records. */
const sharedRecord = z.object({
  version: z.literal(1),
  companyId: z.string(),
  workflowRunId: z.string(),
  path: z.string(),
  keep: z.boolean(),
  remote: z.object({ url: z.string(), base: z.string().nullable(), branch: z.string() }).nullable(),
  /** The commit that its work starts from. Null until the folder is fully set up. */
  base: z.string().nullable(),
  /** The commit after the last finished step. */
  head: z.string().nullable(),
  startedAt: z.int(),
  ended: z.object({ at: z.int(), succeeded: z.boolean() }).nullable(),
});
export type SharedRecord = z.output<typeof sharedRecord>;
export type Remote = NonNullable<SharedRecord['remote']>;

const holdRecord = z.object({ version: z.literal(1), reason: z.string() });

export const workspaceRecordsIn = (home: Home) => join(home.instance, 'data', 'workspaces');

/** This machine's files about a workspace, stored outside it so that its agents do not touch them. */
export function workspaceFiles(home: Home, workspaceId: string) {
  const folder = join(workspaceRecordsIn(home), workspaceId);
  const [record, hold] = [join(folder, 'workspace.json'), join(folder, 'hold.json')];
  return {
    folder,
    hold,
    bundle: join(folder, 'work.bundle'),
    verdict: (taskId: string) => join(folder, `verdict-${taskId}.json`),
    read: () => readStored(record, sharedRecord),
    write: (value: SharedRecord) => writeAtomically(record, JSON.stringify(value)),
    readHold: () => readStored(hold, holdRecord)?.reason ?? null,
    writeHold: (reason: string) =>
      writeAtomically(hold, JSON.stringify({ version: 1, reason }), { flush: true }),
  };
}

/** The folder that new workspaces are made in. */
export function workspaceRoot(home: Home, { runsDir }: Config): string {
  return resolve(home.instance, runsDir ?? home.workspaces);
}

/** Where a run works. A step that can overlap with another gets a copy, beside the workspace that they share. */
export function workingFolderOf(home: Home, root: string, { step, workspaceId, taskId }: Grant): string {
  if (!step?.version) return join(root, workspaceId);
  const shared = workspaceFiles(home, step.workspaceId).read()?.path ?? join(root, step.workspaceId);
  const { steps } = step.version.definition;
  const overlaps = steps.some(({ kind }, index) => kind === 'agent' && canOverlap(steps, index, step.index));
  return overlaps ? `${shared}.${taskId.slice(0, 8)}` : shared;
}

/** A workspace's id is only what the control plane claims. Local records say whose work is in it. */
export function checkWorkspaceIsOwn(
  home: Home,
  companyId: string,
  { step, workspaceId, taskId, runId }: Grant,
): void {
  const id = step?.version ? step.workspaceId : workspaceId;
  const shared = workspaceFiles(home, id).read();
  const sharedFits =
    !shared ||
    (step?.version &&
      shared.companyId === companyId &&
      shared.workflowRunId === step.workflowRunId &&
      shared.remote?.url === step.version.definition.repository?.url);
  const runsFit = [...new Set([id, runId])].every((each) => {
    const earlier = runFiles(home, each).read();
    return !earlier || (earlier.companyId === companyId && earlier.taskId === taskId);
  });
  if (!sharedFits || !runsFit)
    throw new ApiError('seal_broken', 'The grant names the workspace of other work.');
}
