import { createHash } from 'node:crypto';
import type { ArchivedRow } from './contract/archives.ts';

/** A digest of a piece's rows. The control plane removes a piece only if its own matches that of the file. */
export class PieceDigest {
  readonly #hash = createHash('sha256');

  add({ table, row }: Omit<ArchivedRow, 'piece'>): void {
    this.#hash.update(`${JSON.stringify([table, row])}\n`);
  }

  finish(): string {
    return this.#hash.digest('hex');
  }
}

/**
 * The sealed columns of archived rows: the field that each was sealed as, and the columns whose ids it is bound to.
 * Archives are read by this table, so an entry can never be removed.
 */
export const SEALED_COLUMNS: Record<string, [field: string, ...boundTo: string[]]> = {
  'tasks.title': ['task.title', 'id'],
  'tasks.description': ['task.description', 'id'],
  'tasks.metadata': ['task.metadata', 'id'],
  'tasks.error': ['task.error', 'id'],
  'tasks.output': ['task.output', 'id'],
  'tasks.work': ['task.work', 'id'],
  'tasks.work_state': ['task.workState', 'id'],
  'tasks.issue': ['task.issue', 'id'],
  'runs.error': ['task.error', 'task_id'],
  'reports.progress': ['report.progress', 'id', 'task_id'],
  'reports.cost_note': ['report.costNote', 'id', 'task_id'],
  'comments.body': ['comment.body', 'id', 'task_id'],
  'approvals.payload': ['approval.payload', 'id'],
  'approvals.decision': ['approval.decision', 'id'],
  'file_parts.part': ['fileSet.part', 'owner_id'],
  'attachments.name': ['attachment.name', 'id', 'task_id'],
  'attachments.sha256': ['attachment.sha256', 'id', 'task_id'],
  'file_parts.base64': ['attachment.part', 'attachment_id'],
  'workflow_run_data.inputs': ['workflowRun.inputs', 'id'],
  'workflow_run_data.payload': ['workflowRun.payload', 'id'],
  'workflow_run_data.files': ['workflowRun.files', 'id'],
  'workflow_steps.checkpoint': ['task.checkpoint', 'id'],
  'workflow_steps.error': ['task.error', 'id'],
};
