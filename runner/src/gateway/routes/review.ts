import type { Call } from '@company-agents/shared/api/routes';
import type { Approval } from '@company-agents/shared/contract/approvals';
import { ApiError } from '@company-agents/shared/errors';
import { LIMITS } from '@company-agents/shared/limits';
import { truncate } from '@company-agents/shared/text';

/** Records a person's review. Their words go on the task first, so that they are in the brief of the run that follows. */
export async function decideReview(
  call: Call,
  { id: approvalId, taskId, payload }: Approval,
  approved: boolean,
  note: string,
) {
  if (!approved && !note.trim())
    throw new ApiError('invalid_request', 'Say what must change, since the agent has nothing else to go on.');
  const verdict = `${approved ? 'Approved' : 'Changes requested on'} ${String(payload?.commit).slice(0, 8)}.`;
  const body = truncate(`${verdict}\n\n${note}`.trim(), LIMITS.textChars);
  await call('comments.create', { taskId: taskId ?? '', body: { body, reopen: false } });
  return call('approvals.decide', {
    approvalId,
    body: { status: approved ? 'approved' : 'rejected', decision: { approved, note } },
  });
}
