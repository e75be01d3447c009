import { and, desc, eq, isNull } from 'drizzle-orm';
import type { Context } from '../kernel/context.ts';
import { findRunner } from '../store/runners.ts';
import { getRun } from '../store/runs.ts';
import type { RunnerRow } from '../store/tables/leases.ts';
import { runs } from '../store/tables/leases.ts';
import type { AgentRow } from '../store/tables/org.ts';
import type { TaskRow } from '../store/tables/tasks.ts';
import type { CapacitySnapshot } from './capacity.ts';
import type { Requirement } from './requirements.ts';
import { lastingRequirements, narrow, passingRequirements, pinOf, takesWork } from './requirements.ts';
import type { WaitCode, WaitReason } from './wait-reasons.ts';

/** The least busy machine that can run a task, or the first requirement that none meets. */
export function route(
  ctx: Context,
  capacity: CapacitySnapshot,
  task: TaskRow,
  agent: AgentRow,
): RunnerRow | WaitReason {
  const home = homeOf(ctx, task, agent);
  const [lasting, passing] = [
    lastingRequirements(ctx, task, agent),
    passingRequirements(capacity, task, agent),
  ];
  if (home)
    return routeHome(
      capacity,
      home,
      lasting,
      passing,
      `To start afresh elsewhere, run: company-agents task retry ${task.seq} --fresh`,
    );
  if (!capacity.online.length) return NO_RUNNER;
  const fit = narrow(capacity.online, lasting);
  if (!('code' in fit)) return leastBusy(capacity, fit, passing, lastMachineOf(ctx, task));
  const offline =
    fit.code !== 'pinned_offline' &&
    capacity.offline().find((runner) => !runner.away && !('code' in narrow([runner], lasting)));
  if (offline)
    return {
      code: 'machine_offline',
      message: `${fit.message} ${offline.offer.name} can run it, and is offline.`,
    };
  return fit.code === 'no_capacity' ? withOtherLack(fit, capacity.online, lasting) : fit;
}

/** A machine that takes no work, such as a laptop that only watches, must not hide why the others cannot run a task. */
function withOtherLack(reason: WaitReason, online: RunnerRow[], lasting: Requirement[]): WaitReason {
  const working = online.filter(takesWork);
  const lack = working.length ? narrow(working, lasting) : [];
  if (!('code' in lack) || lack.code === 'pinned_offline') return reason;
  return { ...reason, message: `${reason.message} Of those that do take work: ${lack.message}` };
}

const NO_RUNNER: WaitReason = { code: 'no_runner', message: 'No machine is connected.' };

/** The machine that has a task's kept workspace, unless a person has since moved the task to where that machine cannot serve. */
function homeOf(ctx: Context, task: TaskRow, agent: AgentRow): RunnerRow | undefined {
  const home = task.workspaceRunnerId ? findRunner(ctx.db, task.workspaceRunnerId) : undefined;
  if (!home || (pinOf(task, agent) ?? home.id) !== home.id) return undefined;
  const reassigned = task.lastRunId && getRun(ctx.db, task.lastRunId).agentId !== agent.id;
  return reassigned && 'code' in narrow([home], lastingRequirements(ctx, task, agent)) ? undefined : home;
}

/** Work whose files are on one machine runs there, or waits. `remedy` says how to move it. */
export function routeHome(
  capacity: CapacitySnapshot,
  home: RunnerRow,
  lasting: Requirement[],
  passing: Requirement[],
  remedy: string,
): RunnerRow | WaitReason {
  const say = (code: WaitCode, trouble: string) => ({
    code,
    message: `Its workspace is on ${home.offer.name}, ${trouble} ${remedy}`,
  });
  if (home.away) return say('workspace_away', 'which has not been invited back since the restore.');
  if (!capacity.online.some(({ id }) => id === home.id)) return say('workspace_offline', 'which is offline.');
  const fit = narrow([home], lasting);
  if (!('code' in fit)) return leastBusy(capacity, fit, passing);
  return say('workspace_unfit', `which cannot run it (${fit.code}). ${fit.message.replace(/\.$/, '')}.`);
}

function leastBusy(
  capacity: CapacitySnapshot,
  runners: RunnerRow[],
  passing: Requirement[],
  preferredId?: string,
): RunnerRow | WaitReason {
  const free = narrow(runners, passing);
  if ('code' in free) return free;
  return (
    free.find(({ id }) => id === preferredId) ??
    free.reduce((best, runner) => (capacity.freeSlots(runner) > capacity.freeSlots(best) ? runner : best))
  );
}

/** Work on a repository can go anywhere, but its last machine has its conversation and its installed packages. */
function lastMachineOf({ db }: Context, task: TaskRow): string | undefined {
  if (!task.workPlan || !task.lastRunId || task.stage) return undefined;
  const ofAgent = and(eq(runs.taskId, task.id), isNull(runs.stage));
  return db.select({ id: runs.runnerId }).from(runs).where(ofAgent).orderBy(desc(runs.seq)).limit(1).get()
    ?.id;
}
