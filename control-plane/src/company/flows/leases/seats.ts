import { type Role, roleAllows } from '@company-agents/shared/contract/route';
import type { Context } from '../../kernel/context.ts';
import { activeRuns, getRun } from '../../store/runs.ts';
import { NO_WORKSPACE, writeTask } from '../../store/tasks.ts';
import { endRun } from './end-run.ts';

/** The role of each device that belongs to the company. */
export type Seats = Record<string, Role>;

/** A device that has no seat, or only a viewer's, loses its leases. */
export function releaseLeases(ctx: Context, seats: Seats): void {
  for (const { id, runnerId, taskId } of activeRuns(ctx.db)) {
    if (roleAllows(seats[runnerId] ?? 'viewer', 'operator')) continue;
    // Unlike a lapsed lease, a released one can never be resumed.
    endRun(ctx, getRun(ctx.db, id), { outcome: 'released' });
    writeTask(ctx, taskId, NO_WORKSPACE);
  }
}
