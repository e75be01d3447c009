import type { Reason } from '@company-agents/shared/contract/common';
import type { StepStatus } from '@company-agents/shared/contract/workflow-runs';
import { stepRecordId } from '@company-agents/shared/workflows/step-id';
import { withdrawApprovals } from '../../changes/approvals.ts';
import { SYSTEM } from '../../kernel/actors.ts';
import { audit } from '../../kernel/audit.ts';
import type { CompanyEvent, Context, Effects } from '../../kernel/context.ts';
import { findCap } from '../../store/caps.ts';
import type { ApprovalRow } from '../../store/tables/approvals.ts';
import { type StepRow, type WorkflowRunRow, workflowSteps } from '../../store/tables/workflows.ts';
import { touchTask } from '../../store/tasks.ts';
import {
  countWorkflowRuns,
  currentOwner,
  findStep,
  getWorkflowRun,
  hasStopped,
  planOf,
  stepsOf,
  workflowRunsWith,
  writeStep,
  writeWorkflowRun,
} from '../../store/workflows.ts';
import { finishTask, stopWork } from '../tasks/finish.ts';
import { closeRunBudget, openRunBudget, openTasksOf } from './run-budget.ts';

export const gateKey = (stepId: string) => `gate:${stepId}`;

const hasPassed = (step?: StepRow) => step?.status === 'done' || step?.status === 'skipped';
/** Starts as many of a workflow's queued runs as its limit allows, oldest first. */
export function admitWorkflowRuns(caller: Context, ownerId: string): void {
  const ctx = { ...caller, actor: SYSTEM };
  const { limit } = planOf(ctx.db, currentOwner(ctx.db, ownerId)).concurrency;
  const room = Math.max(0, limit - countWorkflowRuns(ctx.db, ownerId, 'running'));
  for (const run of workflowRunsWith(ctx.db, ownerId, 'queued', room)) begin(ctx, run);
}

function begin(ctx: Context, run: WorkflowRunRow): void {
  const { steps, timeoutSec } = planOf(ctx.db, run);
  const deadlineAt = timeoutSec && ctx.now + timeoutSec * 1000;
  if (deadlineAt) ctx.effects.wakeAt(deadlineAt);
  writeWorkflowRun(ctx, run.id, { status: 'running', deadlineAt });
  audit(ctx, 'workflow_run.started', run.id);
  for (const index of steps.keys()) {
    const step = { workflowRunId: run.id, index, attempt: 1, id: stepRecordId(run, index, 1) };
    // A run that is being retried has its steps already.
    ctx.db
      .insert(workflowSteps)
      .values({ ...step, status: 'pending' })
      .onConflictDoNothing()
      .run();
  }
  openRunBudget(ctx, run);
  advance(ctx, run.id);
}

/** Ends a step and moves its run on, in the transaction of whatever ended it. So no crash can come between. */
export function settleStep(
  caller: Context,
  step: StepRow,
  status: Extract<StepStatus, 'done' | 'skipped' | 'failed' | 'cancelled'>,
  columns: Partial<StepRow> = {},
): void {
  const ctx = { ...caller, actor: SYSTEM };
  writeStep(ctx, step.id, { status, finishedAt: ctx.now, dueAt: null, deadlineAt: null, ...columns });
  audit(ctx, `workflow_run.step_${status}`, step.workflowRunId, { step: step.index });
  if (step.status === 'waiting') withdrawApprovals(ctx, { key: gateKey(step.id) });
  advance(ctx, step.workflowRunId);
}

export function advance(ctx: Context, workflowRunId: string): void {
  const run = getWorkflowRun(ctx.db, workflowRunId);
  if (run.status !== 'running') return;
  const steps = stepsOf(ctx.db, run.id);
  const stopped = steps.find(({ status }) => status === 'failed') ?? steps.find(hasStopped);
  if (stopped) {
    // Agents at work on other branches may finish, so that a retry need not pay for them again.
    for (const step of steps) {
      if (step.status === 'due') abandonStep(ctx, step);
      if (step.status === 'running') touchTask(ctx, step.id);
    }
    if (steps.some(({ status }) => status === 'running')) return;
    const { code = stopped.status, message = '' } = stopped.statusReason ?? {};
    const status = stopped.status === 'failed' ? 'failed' : 'cancelled';
    finishWorkflowRun(ctx, run, status, { code, message: `Step ${stopped.index + 1}: ${message}` });
  } else if (steps.every(hasPassed)) {
    finishWorkflowRun(ctx, run, 'done', null);
  } else {
    for (const [index, { needs }] of planOf(ctx.db, run).steps.entries()) {
      const step = steps[index];
      if (step?.status !== 'pending' || !needs.every((need) => hasPassed(steps[need]))) continue;
      writeStep(ctx, step.id, { status: 'due', dueAt: ctx.now });
      announceDueSteps(ctx);
    }
  }
}

const announced = new WeakSet<Effects>();

/** Any machine with the key can prepare a step, so all are told, and none of them is waited for. */
export function announceDueSteps({ effects, presence }: Context): void {
  if (announced.has(effects)) return;
  announced.add(effects);
  for (const runnerId of presence.online()) effects.send(runnerId, { type: 'steps_due' });
}

/** The one way a workflow run ends. */
export function finishWorkflowRun(
  ctx: Context,
  run: WorkflowRunRow,
  status: 'done' | 'failed' | 'cancelled',
  statusReason: Reason | null,
): void {
  writeWorkflowRun(ctx, run.id, { status, statusReason, finishedAt: ctx.now, deadlineAt: null });
  audit(ctx, `workflow_run.${status}`, run.id, { reason: statusReason?.code ?? null });
  for (const step of stepsOf(ctx.db, run.id)) abandonStep(ctx, step);
  // A routine's failed task has stopped its own subtasks. After a capped run, open work would have no cap over it.
  if (status === 'cancelled' || (status === 'failed' && run.versionId) || findCap(ctx, run.id, 'total')) {
    const message =
      status === 'done'
        ? 'The workflow run that paid for it has ended.'
        : `Its workflow run ended as ${status}.`;
    stopWork(ctx, openTasksOf(ctx.db, run.id), { code: 'cancelled', message });
  }
  closeRunBudget(ctx, run);
  if (run.runnerId) ctx.effects.send(run.runnerId, { type: 'workspace_done', workspaceId: run.workspaceId });
  admitWorkflowRuns(ctx, run.ownerId);
}

/** Stops a step that is under way, without moving its run on. */
export function abandonStep(ctx: Context, step: StepRow): void {
  if (step.status === 'due') writeStep(ctx, step.id, { status: 'pending', dueAt: null });
  if (step.status !== 'running' && step.status !== 'waiting') return;
  const statusReason = { code: 'cancelled', message: 'Its workflow run was stopped.' };
  writeStep(ctx, step.id, { status: 'cancelled', statusReason, finishedAt: ctx.now, deadlineAt: null });
  if (step.status === 'running') finishTask(ctx, step.id, 'cancelled', statusReason);
  else withdrawApprovals(ctx, { key: gateKey(step.id) });
}

export function onStepTaskFinished(ctx: Context, { taskId, status, reason }: CompanyEvent): void {
  const step = findStep(ctx.db, taskId);
  // Nobody asked for a terminated agent's step to be cancelled, so its run fails and reaches the inbox.
  const ended = reason?.code === 'agent_terminated' ? 'failed' : status;
  if (step?.status === 'running') settleStep(ctx, step, ended, { statusReason: reason });
}

export function onGateDecided(ctx: Context, { id, status }: ApprovalRow): void {
  const step = findStep(ctx.db, id);
  if (step?.status !== 'waiting') return;
  if (status === 'approved') settleStep(ctx, step, 'done');
  else
    settleStep(ctx, step, 'failed', {
      statusReason: { code: 'gate_rejected', message: 'A person said no at the gate.' },
    });
}

/** Queued runs go first, so that none starts in the room that the others leave. */
export function cancelWorkflowRunsOf(ctx: Context, ownerId: string): void {
  for (const run of [
    ...workflowRunsWith(ctx.db, ownerId, 'queued'),
    ...workflowRunsWith(ctx.db, ownerId, 'running'),
  ]) {
    finishWorkflowRun(ctx, run, 'cancelled', {
      code: 'deleted',
      message: 'What it was a run of was deleted.',
    });
  }
}
