import type { Decline } from '@company-agents/shared/contract/work';
import { DECLINES } from '@company-agents/shared/contract/work';
import { isNotNull } from 'drizzle-orm';
import { blockTask, queueTask } from '../../changes/task-status.ts';
import type { Context } from '../../kernel/context.ts';
import { CapacitySnapshot } from '../../policy/capacity.ts';
import { lastingRequirements, narrow, takesWork } from '../../policy/requirements.ts';
import { traitsOf } from '../../policy/wait-reasons.ts';
import { getAgent } from '../../store/agents.ts';
import type { TaskRow } from '../../store/tables/tasks.ts';
import { tasks } from '../../store/tables/tasks.ts';
import type { TaskColumns } from '../../store/tasks.ts';
import { writeTask } from '../../store/tasks.ts';

const FIRST_RETRY_MS = 5000;
const LONGEST_RETRY_MS = 3_600_000;
/** About three hours in all. After that it waits for a person, or for a machine to connect. */
const MOST_RETRIES = 9;
const MAY_PASS: Decline[] = ['repository_unreachable', 'forge_unreachable'];

/** A machine cannot work on a task's repository. Another may, and when none is left the task is blocked. It uses no attempt. */
export function passOn(
  ctx: Context,
  task: TaskRow,
  runnerId: string,
  code: Decline,
  columns: TaskColumns,
): void {
  const passed = { ...columns, declined: { ...task.declined, [runnerId]: code } };
  const agent = task.assigneeAgentId ? getAgent(ctx.db, task.assigneeAgentId) : undefined;
  const { online } = new CapacitySnapshot(ctx);
  // A machine that takes no work, such as a viewer's, must not keep the task from being blocked and tried again.
  const candidates = online.filter((runner) =>
    passed.workspaceRunnerId
      ? runner.id === passed.workspaceRunnerId
      : runner.id === runnerId || takesWork(runner),
  );
  const left = agent && narrow(candidates, lastingRequirements(ctx, { ...task, ...passed }, agent));
  if (!left || !('code' in left) || !traitsOf(left)?.declared) {
    queueTask(ctx, task.id, code, passed);
    return;
  }
  const retries =
    Object.values(passed.declined).some((each) => MAY_PASS.includes(each)) &&
    task.declinedRounds < MOST_RETRIES;
  const retryAt = retries
    ? ctx.now + Math.min(FIRST_RETRY_MS * 3 ** task.declinedRounds, LONGEST_RETRY_MS)
    : null;
  blockTask(ctx, task.id, left, { ...passed, retryAt, declinedRounds: task.declinedRounds + 1 });
}

/** A machine has connected, or its owner has changed what it may do, so the tasks that were passed on are offered to it. */
export function offerDeclinedAgain(ctx: Context, runnerId: string): void {
  for (const task of ctx.db.select().from(tasks).where(isNotNull(tasks.declined)).all()) {
    const { [runnerId]: _, ...others } = task.declined ?? {};
    const declined = Object.keys(others).length ? others : null;
    const waitsForOne = DECLINES.some((code) => code === task.statusReason?.code);
    if (waitsForOne) queueTask(ctx, task.id, 'machine', { declined });
    else writeTask(ctx, task.id, { declined });
  }
}
