import { createHash } from 'node:crypto';

/**
 * The id of a step's task or approval. It is derived, and sealed fields are bound to it, so a runner
 * can tell that an output or a decision belongs to this step of this run and to no other.
 */
export function stepRecordId(workflowRunId: string, index: number, attempt: number): string {
  const hex = createHash('sha256').update(`step 1 ${workflowRunId} ${index} ${attempt}`).digest('hex');
  // A version 8 UUID, which RFC 9562 leaves for ids that an application derives.
  return hex.replace(/^(.{8})(.{4}).(.{3}).(.{3})(.{12}).*/, '$1-$2-8$3-8$4-$5');
}
