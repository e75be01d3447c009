import type { preparedStep } from '@company-agents/shared/contract/steps';
import { newTask } from '@company-agents/shared/contract/tasks';
import type { Wire } from '@company-agents/shared/sealing/mark';
import { requestApproval } from '../../changes/approvals.ts';
import { createTask } from '../../changes/tasks.ts';
import { audit } from '../../kernel/audit.ts';
import type { Context } from '../../kernel/context.ts';
import { getById } from '../../kernel/records.ts';
import { getAgent } from '../../store/agents.ts';
import { routines, type StepRow } from '../../store/tables/workflows.ts';
import { getWorkflowRun, outlineOf, planOf, writeStep } from '../../store/workflows.ts';
import { gateKey, settleStep } from './engine.ts';

type Prepared<Verdict> = Wire<typeof preparedStep> & { verdict: Verdict };

export function startTask(
  ctx: Context,
  step: StepRow,
  { id, title, description, work }: Prepared<'task'>,
): void {
  const { db } = ctx;
  const run = getWorkflowRun(db, step.workflowRunId);
  const { agentId = null, budgetUsd = null } = planOf(db, run).steps[step.index] ?? {};
  const agent = agentId ? getAgent(db, agentId) : undefined;
  if (agent?.status === 'terminated') {
    settleStep(ctx, step, 'failed', {
      statusReason: { code: 'agent_terminated', message: `${agent.slug} was terminated.` },
    });
    return;
  }
  const routine = run.versionId ? undefined : getById(db, routines, run.ownerId, 'routine');
  const writer = routine?.createdBy ?? outlineOf(db, run.versionId ?? '').createdBy;
  const { priority, projectId } = routine ?? {};
  const { issue: _, ...fields } = newTask.parse({
    id,
    title: '-',
    assigneeAgentId: agentId,
    budgetUsd,
    keep: run.keep,
    priority,
    projectId,
  });
  markStarted(ctx, step, { status: 'running' });
  createTask(
    ctx,
    { ...fields, title, description, metadata: null, work, workPlan: routine?.workPlan },
    {
      workflowId: routine ? null : run.ownerId,
      workflowRunId: run.id,
      // A machine may serve only some members, so a task is always somebody's.
      createdBy: run.createdBy.type === 'system' ? writer : run.createdBy,
      contributorIds:
        writer.type === 'member' &&
        writer.id &&
        run.createdBy.type !== 'system' &&
        writer.id !== run.createdBy.id
          ? [writer.id]
          : [],
    },
  );
}

export function openGate(ctx: Context, step: StepRow, { id, payload }: Prepared<'gate'>): void {
  const { timeoutSec } = planOf(ctx.db, getWorkflowRun(ctx.db, step.workflowRunId)).steps[step.index] ?? {};
  const deadlineAt = timeoutSec ? ctx.now + timeoutSec * 1000 : null;
  if (deadlineAt) ctx.effects.wakeAt(deadlineAt);
  markStarted(ctx, step, { status: 'waiting', deadlineAt });
  const summary = `Workflow run ${step.workflowRunId.slice(0, 8)} waits at the gate of step ${step.index + 1}.`;
  requestApproval(ctx, { id, type: 'workflow_gate', key: gateKey(id), summary, payload });
}

function markStarted(ctx: Context, step: StepRow, columns: Partial<StepRow>): void {
  writeStep(ctx, step.id, { dueAt: null, startedAt: ctx.now, ...columns });
  audit(ctx, 'workflow_run.step_started', step.workflowRunId, { step: step.index });
}
