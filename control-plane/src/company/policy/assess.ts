import type { Reason } from '@company-agents/shared/contract/common';
import type { Context } from '../kernel/context.ts';
import { iso } from '../kernel/records.ts';
import { getAgent } from '../store/agents.ts';
import type { RunnerRow, RunRow } from '../store/tables/leases.ts';
import type { AgentRow } from '../store/tables/org.ts';
import type { TaskRow } from '../store/tables/tasks.ts';
import { getTask } from '../store/tasks.ts';
import type { CapacitySnapshot } from './capacity.ts';
import type { Funding } from './funding.ts';
import { fund } from './funding.ts';
import { whyHeld } from './holds.ts';
import { routeStep } from './step-routing.ts';
import { maxAttemptsOf } from './steps.ts';
import type { Allowance } from './task-budgets.ts';
import type { WaitCode, WaitReason } from './wait-reasons.ts';
import { traitsOf } from './wait-reasons.ts';

export type Assessment =
  | { verdict: 'grant'; agent: AgentRow; runner: RunnerRow; allowance: Allowance }
  | Exclude<Funding, { verdict: 'grant' }>;

const wait = (code: WaitCode, message: string): Assessment => ({
  verdict: 'wait',
  reason: { code, message },
});

/** What follows for a waiting task from the company's records alone, whichever machines are connected. */
export function standingOf(
  ctx: Context,
  task: TaskRow,
): { hold?: WaitReason; shortfall?: Funding & { verdict: 'block' } } {
  const hold = whyHeld(ctx.db, task);
  if (hold || !task.assigneeAgentId) return { hold };
  const funding = fund(ctx, [], task, getAgent(ctx.db, task.assigneeAgentId));
  return funding.verdict === 'block' ? { shortfall: funding } : {};
}

/** Why an unfinished task is not running, as of now. */
export function whyWaiting(ctx: Context, capacity: CapacitySnapshot, task: TaskRow): Reason | null {
  if (task.status === 'todo') {
    const assessment = assess(ctx, capacity, task);
    return assessment.verdict === 'grant'
      ? { code: 'queued', message: 'It is about to start.' }
      : assessment.reason;
  }
  if (task.status !== 'blocked') return task.statusReason;
  if (traitsOf(task.statusReason)?.declared) {
    // The remedy for the rest is a retry, which is refused while a blocker has failed.
    const hold = task.hasBlockers ? whyHeld(ctx.db, task) : undefined;
    return hold?.code === 'blocker_unfinished' ? hold : task.statusReason;
  }
  const { hold, shortfall } = standingOf(ctx, task);
  return hold ?? shortfall?.reason ?? task.statusReason;
}

/**
 * Whether a `todo` task can start now. It changes nothing: dispatch acts on the answer, and a read
 * shows it as the reason why the task waits, so the two can never disagree.
 */
export function assess(ctx: Context, capacity: CapacitySnapshot, task: TaskRow): Assessment {
  if (task.activeRunId) return wait('stopping', 'Its last run is still being stopped.');
  const held = task.held && whyHeld(ctx.db, task);
  if (held) return { verdict: 'wait', reason: held };
  if (!task.assigneeAgentId) return wait('unassigned', 'It has no assignee.');
  if (task.retryAt) {
    const attempt = `${task.attempts + 1} of ${maxAttemptsOf(ctx, task)}`;
    return wait('backoff', `Attempt ${attempt} starts at ${iso(task.retryAt)}.`);
  }

  const agent = capacity.agent(task.assigneeAgentId);
  const funding = fund(ctx, capacity.runs, task, agent);
  if (funding.verdict === 'block') return funding;
  const unavailable = task.stage ? whyQueued(ctx, capacity.runs, task) : whyUnavailable(capacity, agent);
  if (unavailable) return { verdict: 'wait', reason: unavailable };
  const runner = routeStep(ctx, capacity, task, agent);
  if ('code' in runner) return { verdict: 'wait', reason: runner };
  return funding.verdict === 'wait' ? funding : { ...funding, agent, runner };
}

/** What stops an agent from starting any task at all. */
export function whyUnavailable(capacity: CapacitySnapshot, agent: AgentRow): WaitReason | undefined {
  if (agent.status !== 'idle') {
    const state = agent.status === 'error' ? 'in error' : agent.status;
    return {
      code: `agent_${agent.status}`,
      message: `${agent.slug} is ${state}. ${agent.statusReason?.message ?? ''}`.trim(),
    };
  }
  const limit = agent.schedule.maxConcurrentRuns;
  if (capacity.loadOf(agent.id) < limit) return undefined;
  return { code: 'agent_busy', message: `${agent.slug} is at its limit of ${limit} at once.` };
}

/** Merges into one repository land one at a time, so that each is checked on top of the last. */
export function whyQueued(
  { db }: Context,
  running: RunRow[],
  { stage, workPlan }: TaskRow,
): WaitReason | undefined {
  if (stage !== 'landing' || !workPlan?.queue) return undefined;
  // A run that is being stopped may have been granted another queue than its task has now.
  const ahead = running.find(
    (run) =>
      run.stage === 'landing' && (run.stopping || getTask(db, run.taskId).workPlan?.queue === workPlan.queue),
  );
  if (!ahead) return undefined;
  const message = `It is in the merge queue, behind task ${getTask(db, ahead.taskId).seq}.`;
  return { code: 'merge_queue', message };
}
