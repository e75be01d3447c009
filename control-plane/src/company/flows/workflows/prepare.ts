import type { preparedStep } from '@company-agents/shared/contract/steps';
import { newTask } from '@company-agents/shared/contract/tasks';
import type { Wire } from '@company-agents/shared/sealing/mark';
import { asc, isNotNull } from 'drizzle-orm';
import { requestApproval } from '../../changes/approvals.ts';
import { createTask } from '../../changes/tasks.ts';
import { SYSTEM } from '../../kernel/actors.ts';
import { audit } from '../../kernel/audit.ts';
import type { Context, Database, Handlers } from '../../kernel/context.ts';
import { getById } from '../../kernel/records.ts';
import { routines, type StepRow, workflowSteps } from '../../store/tables/workflows.ts';
import { findStep, getWorkflowRun, outlineOf, planOf, writeStep } from '../../store/workflows.ts';
import { getAgent } from '../org/agents.ts';
import { stepBriefFor } from './brief.ts';
import { gateKey, settleStep } from './engine.ts';

type Prepared<Verdict> = Wire<typeof preparedStep> & { verdict: Verdict };

const BATCH_STEPS = 25;
const BATCH_CHARS = 4 * 1024 * 1024;

export function dueSteps(db: Database, most: number): StepRow[] {
  return db
    .select()
    .from(workflowSteps)
    .where(isNotNull(workflowSteps.dueAt))
    .orderBy(asc(workflowSteps.dueAt))
    .limit(most)
    .all();
}

export const stepHandlers = {
  'steps.due'({ db }) {
    const briefs = [];
    let chars = 0;
    for (const step of dueSteps(db, BATCH_STEPS)) {
      const brief = stepBriefFor(db, step);
      briefs.push(brief);
      chars += JSON.stringify(brief).length;
      if (chars > BATCH_CHARS) break;
    }
    return briefs;
  },

  'steps.prepare'(caller, { body }) {
    const ctx = { ...caller, actor: SYSTEM };
    const step = findStep(ctx.db, body.id);
    if (step?.status !== 'due') return { ok: true };
    if (body.verdict === 'task') startTask(ctx, step, body);
    if (body.verdict === 'gate') openGate(ctx, step, body);
    if (body.verdict === 'skip') {
      settleStep(ctx, step, 'skipped', {
        statusReason: { code: 'condition', message: 'Its condition did not hold.' },
      });
    }
    if (body.verdict === 'fail') {
      const statusReason = {
        code: 'refused',
        message: 'A machine refused to prepare it, so nothing was run.',
      };
      settleStep(ctx, step, 'failed', { statusReason, error: body.error });
    }
    return { ok: true };
  },
} satisfies Partial<Handlers>;

function startTask(ctx: Context, step: StepRow, { id, title, description }: Prepared<'task'>): void {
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
  const fields = newTask.parse({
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
    { ...fields, title, description, metadata: null },
    {
      workflowId: routine ? null : run.ownerId,
      workflowRunId: run.id,
      // A machine may serve only some members, so a task is always somebody's.
      createdBy: run.createdBy.type === 'system' ? writer : run.createdBy,
    },
  );
}

function openGate(ctx: Context, step: StepRow, { id, payload }: Prepared<'gate'>): void {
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
