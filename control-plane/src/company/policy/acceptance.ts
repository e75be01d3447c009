import { objection } from '@company-agents/shared/contract/acceptance';
import type { Database } from '../kernel/context.ts';
import { getAgent } from '../store/agents.ts';
import { findRunner } from '../store/runners.ts';
import type { ApprovalRow } from '../store/tables/approvals.ts';
import type { RunRow } from '../store/tables/leases.ts';
import { getTask } from '../store/tasks.ts';

/** Whether a run's machine accepts every member whose words are in the task by now. */
export function acceptsNewWords(db: Database, run: RunRow): boolean {
  const accepts = findRunner(db, run.runnerId)?.offer.accepts;
  if (!accepts?.members) return true;
  return !objection(accepts, { ...getTask(db, run.taskId), agent: getAgent(db, run.agentId) });
}

/** The task in whose brief a request and its answer appear, if there is one. */
export const briefedTaskIdOf = ({ taskId, requestedByAgentId, type }: ApprovalRow): string | null =>
  requestedByAgentId && type !== 'action' ? taskId : null;
