// Which rows make up a piece of finished work. `history.test.ts` fails if a table, or a column that names another
// record, is missing from here.

import type { ArchivedRow } from '@company-agents/shared/contract/archives';
import { attachmentOwner } from './files.ts';
import { itemsOf } from './ledger.ts';
import { reportsOf } from './reports.ts';

/** A column that holds the id of a row of `target`, after any `prefix`. */
export type Link = [table: string, column: string, target: string, prefix?: string];

/** These bind two records into one piece of work, whichever of them is met first. Each column needs an index. */
export const TIES: Link[] = [
  ['tasks', 'parent_id', 'tasks'],
  ['tasks', 'root_id', 'tasks'],
  ['tasks', 'thread_id', 'tasks'],
  ['tasks', 'mentioned_from_id', 'tasks'],
  ['tasks', 'payer_id', 'tasks'],
  ['tasks', 'workflow_run_id', 'workflow_runs'],
];

/** These rows go wherever their target goes. A target comes before what hangs off it, and each column needs an index. */
export const PARTS: Link[] = [
  ['runs', 'task_id', 'tasks'],
  ['reports', 'task_id', 'tasks'],
  ['comments', 'task_id', 'tasks'],
  ['ledger', 'task_id', 'tasks'],
  ['approvals', 'task_id', 'tasks'],
  ['blockers', 'task_id', 'tasks'],
  ['blockers', 'blocker_id', 'tasks'],
  ['file_parts', 'owner_id', 'tasks'],
  ['attachments', 'task_id', 'tasks'],
  ['file_parts', 'owner_id', 'attachments', attachmentOwner('')],
  ['workflow_run_data', 'id', 'workflow_runs'],
  ['workflow_steps', 'workflow_run_id', 'workflow_runs'],
  ['approvals', 'id', 'workflow_steps'],
];

/** The rows that a piece can start from. A piece with several is named for the first, in this order and then by `seq`. */
export const ROOTS: [table: string, where: string][] = [
  ['workflow_runs', 'true'],
  ['tasks', 'workflow_run_id is null'],
  ['ledger', 'task_id is null'],
  ['approvals', 'task_id is null and id not in (select id from workflow_steps)'],
];

/** A row that meets its table's condition keeps its whole piece in the company. `?2` is the cut-off time. */
export const STILL_NEEDED: Record<string, string> = {
  // The newest task stays, so that its number is not given out again.
  tasks: `finished_at is null or updated_at >= ?2 or active_run_id is not null
    or pull_request_open = 1 or outcome_owed = 1
    or seq = (select max(seq) from tasks) or id in (select heartbeat_task_id from agents)`,
  workflow_runs: 'finished_at is null or finished_at >= ?2',
  // A machine that was lost may still hold costs of the run, also if it was cancelled or a restore released it meanwhile.
  runs: `outcome in ('lease_expired', 'kill', 'released') and exists
    (select 1 from runners where id = runs.runner_id and not connected and last_seen_at < runs.ended_at)`,
  attachments: 'expires_at is not null or created_at >= ?2',
  comments: 'created_at >= ?2',
  ledger: 'created_at >= ?2',
  approvals: "status = 'pending' or ifnull(decided_at, created_at) >= ?2",
  blockers: 'not exists (select 1 from tasks where id = blockers.task_id and finished_at < ?2)',
};

type Stored = Record<string, SqlStorageValue>;
type Row = ArchivedRow['row'];

/** For a table whose rows are not readable as they are stored. */
export const READERS: Record<string, (stored: Stored) => Row[]> = {
  file_parts({ part, ...row }) {
    const prefix = attachmentOwner('');
    const owner = String(row.owner_id);
    const content: Stored = owner.startsWith(prefix)
      ? { attachment_id: owner.slice(prefix.length), base64: String(part) }
      : { part: String(part) };
    return [{ ...row, ...content } as Row];
  },
  reports: (stored) => reportsOf(stored) as Row[],
  ledger({ items, ...row }) {
    if (!items) return [row as Row];
    return itemsOf(String(row.id), items as ArrayBuffer).map((item) => ({
      ...(row as Row),
      id: item.id,
      occurred_at: item.occurredAt,
      micros: item.micros,
      input_tokens: item.inputTokens,
      cache_read_tokens: item.cacheReadTokens,
      cache_write_tokens: item.cacheWriteTokens,
      output_tokens: item.outputTokens,
    }));
  },
};
