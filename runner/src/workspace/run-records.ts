import { join } from 'node:path';
import { outcome } from '@company-agents/shared/contract/runs';
import { z } from 'zod';
import { writeAtomically } from '../base/files.ts';
import type { Home } from '../base/paths.ts';
import { readStored } from '../base/stored.ts';

const runRecord = z.object({
  version: z.literal(1),
  companyId: z.string(),
  taskId: z.string(),
  workspacePath: z.string(),
  /** For a step: its workflow run's workspace, which has a record of its own. */
  sharedWorkspaceId: z.string().optional(),
  keep: z.boolean(),
  startedAt: z.int(),
  endedAt: z.int().optional(),
  outcome: outcome.optional(),
  /** All of its work is in the bundle, or there was none. */
  saved: z.boolean().optional(),
  /** The files that were saved, and when that was if it was after the run. */
  savedTree: z.string().optional(),
  savedAt: z.int().optional(),
  /** For work on a branch: its repository, the store that its bundle builds on, and the commit that it started from. */
  source: z.object({ address: z.string().nullable(), store: z.string(), base: z.string() }).optional(),
});
export type RunRecord = z.output<typeof runRecord>;

/** What this machine keeps of a run, outside its workspace. None of it is ever sent. */
export function runFiles(home: Home, runId: string) {
  const folder = join(home.runRecords, runId);
  const record = join(folder, 'run.json');
  return {
    folder,
    log: join(folder, 'log.jsonl'),
    bundle: join(folder, 'work.bundle'),
    read: () => readStored(record, runRecord),
    write: (value: RunRecord) => writeAtomically(record, JSON.stringify(value)),
  };
}
