import type { Database } from '../kernel/context.ts';
import type { RunRow } from '../store/tables/leases.ts';
import type { TaskRow } from '../store/tables/tasks.ts';
import { sharingRunOf } from './steps.ts';
import { traitsOf } from './wait-reasons.ts';

/** Its lease lapsed, but nobody has stepped in or been given its work, so the run can pick up where it stopped. */
export function canResume(db: Database, run: RunRow, task: TaskRow): boolean {
  // Its own late costs may have blocked the task, and its verdict must still count.
  const waiting =
    task.status === 'todo' || (task.status === 'blocked' && traitsOf(task.statusReason)?.outOfMoney);
  if (run.outcome !== 'lease_expired' || !waiting || task.fencingToken !== run.fencingToken) return false;
  if (run.stage !== task.stage) return false;
  return (sharingRunOf(db, task)?.runnerId ?? run.runnerId) === run.runnerId;
}
