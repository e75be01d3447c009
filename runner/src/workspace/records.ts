import { join, resolve } from 'node:path';
import type { Grant } from '@company-agents/shared/wire/grant';
import { canOverlap } from '@company-agents/shared/workflows/graph';
import { z } from 'zod';
import { writeAtomically } from '../base/files.ts';
import type { Home } from '../base/paths.ts';
import { readStored } from '../base/stored.ts';
import type { Config } from '../config/schema.ts';

/** The workspace of a workflow run. A plain task's workspace is described by its run records. */
const sharedRecord = z.object({
  version: z.literal(1),
  companyId: z.string(),
  workflowRunId: z.string(),
  path: z.string(),
  keep: z.boolean(),
  remote: z.object({ url: z.string(), base: z.string().nullable(), branch: z.string() }).nullable(),
  /** The commit that its work starts from. Null until its first step has it. */
  base: z.string().nullable(),
  /** The commit after the last finished step. */
  head: z.string().nullable(),
  startedAt: z.int(),
  /** When a person had its work saved and its folder removed. */
  savedAt: z.int().optional(),
  ended: z.object({ at: z.int(), succeeded: z.boolean() }).nullable(),
});
export type SharedRecord = z.output<typeof sharedRecord>;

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
    /** For a workflow with no repository: the store that has its branch. */
    store: join(folder, 'store.git'),
    /** What a task's agent needs to resume its conversation, once the workspace is gone. */
    scratch: join(folder, 'scratch'),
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

/**
 * Where a run works. A task on a repository always has the same folder, since a runtime finds its conversation by
 * that. A step that can overlap with another gets a copy, beside the workspace that they share.
 */
export function workingFolderOf(
  home: Home,
  root: string,
  { step, workspaceId, taskId, runId, stage, work }: Grant,
): string {
  if (stage) return join(root, runId);
  if (!step?.version) return join(root, work?.repository ? taskId : workspaceId);
  const shared = workspaceFiles(home, step.workspaceId).read()?.path ?? join(root, step.workspaceId);
  const { steps } = step.version.definition;
  const overlaps = steps.some(({ kind }, index) => kind === 'agent' && canOverlap(steps, index, step.index));
  return overlaps ? `${shared}.${taskId.slice(0, 8)}` : shared;
}
