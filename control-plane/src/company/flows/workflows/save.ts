import type { WebhookAddress } from '@company-agents/shared/contract/triggers';
import type { Plan } from '@company-agents/shared/contract/workflow-definition';
import type { newWorkflow } from '@company-agents/shared/contract/workflows';
import { ApiError } from '@company-agents/shared/errors';
import { usdToMicros } from '@company-agents/shared/money/amounts';
import type { Wire } from '@company-agents/shared/sealing/mark';
import { cycleThrough } from '@company-agents/shared/workflows/graph';
import { setCap } from '../../changes/caps.ts';
import type { TriggerOptions } from '../../changes/triggers.ts';
import { setTriggers } from '../../changes/triggers.ts';
import { authorOf } from '../../kernel/actors.ts';
import { audit } from '../../kernel/audit.ts';
import type { Context } from '../../kernel/context.ts';
import { findById } from '../../kernel/records.ts';
import { getEmployedAgent } from '../../store/agents.ts';
import { workflows, workflowVersions } from '../../store/tables/workflows.ts';
import { getWorkflow, outlineOf } from '../../store/workflows.ts';
import { admitWorkflowRuns } from './engine.ts';

/** Creates a workflow, or gives it a new version. Returns its webhooks, and the secrets of new ones. */
export function saveWorkflow(
  ctx: Context,
  { id, name, slug, description, versionId, triggers, ...version }: Wire<typeof newWorkflow>,
  options?: TriggerOptions,
): WebhookAddress[] {
  const { db, now } = ctx;
  checkPlan(ctx, version.plan, version.stepIds.length);
  const before = findById(db, workflows, id) && outlineOf(db, getWorkflow(db, id).versionId);
  const number = (before?.number ?? 0) + 1;
  const columns = { name, slug, description, versionId, updatedAt: now };
  db.insert(workflows)
    .values({ id, ...columns, createdAt: now })
    .onConflictDoUpdate({ target: workflows.id, set: columns })
    .run();
  db.insert(workflowVersions)
    .values({
      ...version,
      id: versionId,
      workflowId: id,
      number,
      createdBy: authorOf(ctx.actor),
      createdAt: now,
    })
    .run();
  audit(ctx, 'workflow.applied', id, { version: number });

  for (const [window, key] of [
    ['day', 'daily'],
    ['month', 'monthly'],
  ] as const) {
    const usd = version.plan.budget[key];
    // A cap that was set by hand stays until the file says something new about it.
    if (usd === (before?.plan.budget[key] ?? null)) continue;
    setCap(
      ctx,
      { scope: 'workflow', scopeId: id, window },
      { micros: usd === null ? null : usdToMicros(usd) },
    );
  }
  admitWorkflowRuns(ctx, id);
  return setTriggers(ctx, { workflowId: id }, triggers, options);
}

function checkPlan({ db }: Context, { steps }: Plan, named: number): void {
  const unsound = steps.some(
    ({ needs }, index) => needs.some((need) => !steps[need]) || cycleThrough(steps, index),
  );
  if (unsound || named !== steps.length) {
    throw new ApiError('invalid_request', 'The plan has a cycle, or refers to a step that it does not have.');
  }
  for (const { agentId } of steps) if (agentId) getEmployedAgent(db, agentId);
}
