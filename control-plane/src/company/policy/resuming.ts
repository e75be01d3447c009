import type { RunRow } from '../store/tables/leases.ts';
import type { TaskRow } from '../store/tables/tasks.ts';

/** Its lease lapsed, but nobody else has been given the task: the run can pick up where it stopped. */
export function canResume(run: RunRow, task: TaskRow): boolean {
  return (
    run.outcome === 'lease_expired' &&
    task.status === 'todo' &&
    task.fencingToken === run.fencingToken &&
    task.assigneeAgentId === run.agentId
  );
}
