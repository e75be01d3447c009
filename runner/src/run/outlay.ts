import type { RouteName } from '@company-agents/shared/api/routes';
import type { RunHandle } from './handle.ts';
import type { Spending } from './spending.ts';

/**
 * Sends one of a run's requests to the control plane. A subtask and a mention are paid from the run's envelope,
 * so they wait until none of it is reserved, and until the control plane knows every cost so far.
 */
export function sendOnceSettled<Result>(
  run: Pick<RunHandle, 'delivered'> & { budget: Spending },
  route: RouteName,
  { body }: { body?: unknown },
  send: () => Promise<Result>,
): Promise<Result> {
  const mentions = route === 'comments.create' && (body as { mentions?: unknown[] }).mentions?.length;
  if (route !== 'tasks.create' && !mentions) return send();
  return run.budget.withNothingReserved(() => run.delivered().then(send));
}
