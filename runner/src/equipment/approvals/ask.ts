import type { Approval, ApprovalRequest } from '@company-agents/shared/contract/approvals';
import { newId } from '@company-agents/shared/contract/common';
import { isLinkTrouble } from '../../base/errors.ts';
import { settlesWithin, whenAborted } from '../../base/wait.ts';
import type { RunHandle } from '../../run/handle.ts';

export type Decision = NonNullable<Approval['decision']>;

/**
 * Asks people, on any machine, and waits. It returns nothing if time runs out, the run ends or the
 * request is cancelled, and then withdraws the request. It throws if the request cannot be made.
 */
export async function askPerson(
  run: RunHandle,
  request: Omit<ApprovalRequest, 'id'>,
  { timeoutMs }: { timeoutMs: number },
): Promise<Decision | undefined> {
  const approvalId = newId();
  await run.call('approvals.create', { body: { ...request, id: approvalId } });
  const decision = await awaitDecision(run, approvalId, timeoutMs);
  // If this fails, the end of the run withdraws it.
  if (!decision) await run.call('approvals.withdraw', { approvalId }).catch(() => {});
  return decision;
}

/** Waits for a request's sealed decision. The plaintext `status` can end the wait, but never approves. */
export async function awaitDecision(
  run: RunHandle,
  approvalId: string,
  timeoutMs: number,
): Promise<Decision | undefined> {
  const deadline = performance.now() + timeoutMs;
  const ended = whenAborted(run.signal);
  let news = Promise.withResolvers<void>();
  using _ = run.watch((changes) => {
    if (!changes.length || changes.some(({ subjectId }) => subjectId === approvalId)) news.resolve();
  });
  while (await settlesWithin(Promise.race([news.promise, ended]), deadline - performance.now())) {
    if (run.ending) return undefined;
    news = Promise.withResolvers();
    const approval = await run.call('approvals.get', { approvalId }).catch(ignoreOutage);
    // A decision is bound to the id beside it, so that id must be the one that was asked about.
    if (approval && approval.status !== 'pending')
      return (approval.id === approvalId && approval.decision) || undefined;
  }
  return undefined;
}

/** On reconnect the change feed fires, and the request is read again. */
function ignoreOutage(error: unknown): undefined {
  if (!isLinkTrouble(error)) throw error;
}
