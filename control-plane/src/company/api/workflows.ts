import type { WebhookAddress } from '@company-agents/shared/contract/triggers';
import type { Plan } from '@company-agents/shared/contract/workflow-definition';
import type { newWorkflow } from '@company-agents/shared/contract/workflows';
import { ApiError } from '@company-agents/shared/errors';
import { usdToMicros } from '@company-agents/shared/money/amounts';
import type { Wire } from '@company-agents/shared/sealing/mark';
import { cycleThrough } from '@company-agents/shared/workflows/graph';
import { and, eq, isNull } from 'drizzle-orm';
import { getEmployedAgent } from '../flows/org/agents.ts';
import { setTriggers, type TriggerOptions, triggerViews, webhooksOf } from '../flows/triggers/triggers.ts';
import { admitRuns } from '../flows/workflows/engine.ts';
import { authorOf } from '../kernel/actors.ts';
import { audit } from '../kernel/audit.ts';
import type { Context, Handlers } from '../kernel/context.ts';
import { findById, iso, listPage, notFound } from '../kernel/records.ts';
import { findCap } from '../store/caps.ts';
import { type WorkflowRow, workflows, workflowVersions } from '../store/tables/workflows.ts';
import { getWorkflow, outlineOf } from '../store/workflows.ts';
import { setCap } from './budgets.ts';
import { cancelRunsOf } from './workflow-runs.ts';

export const workflowHandlers = {
  'workflows.save'(ctx, { body }) {
    const repeated = findById(ctx.db, workflowVersions, body.versionId);
    const webhooks = repeated ? webhooksOf(ctx, body.id) : saveWorkflow(ctx, body);
    return { ...workflowView(ctx, getWorkflow(ctx.db, body.id)), webhooks };
  },

  'workflows.list': (ctx, { query }) =>
    listPage(ctx.db, workflows, query, 'oldest first', isNull(workflows.deletedAt)).map((row) =>
      workflowView(ctx, row),
    ),

  'workflows.get'(ctx, { params, query }) {
    const row = getWorkflow(ctx.db, params.workflowId);
    const view = workflowView(ctx, row);
    const version = query.version ?? view.version;
    const found = ctx.db
      .select()
      .from(workflowVersions)
      .where(and(eq(workflowVersions.workflowId, row.id), eq(workflowVersions.number, version)))
      .get();
    if (!found) throw notFound('version', `${version} of that workflow`);
    const { id: versionId, source, definition, files, stepIds, plan } = found;
    return {
      ...view,
      version,
      stepCount: stepIds.length,
      versionId,
      source,
      definition,
      files,
      stepIds,
      plan,
    };
  },

  'workflows.delete'(ctx, { params }) {
    const { id } = getWorkflow(ctx.db, params.workflowId);
    cancelRunsOf(ctx, id);
    setTriggers(ctx, { workflowId: id }, []);
    for (const window of ['day', 'month', 'total'] as const) {
      if (findCap(ctx, id, window))
        setCap(ctx, { scope: 'workflow', scopeId: id, window }, { micros: null, tokens: null });
    }
    ctx.db.update(workflows).set({ deletedAt: ctx.now }).where(eq(workflows.id, id)).run();
    audit(ctx, 'workflow.deleted', id);
    return { ok: true };
  },
} satisfies Partial<Handlers>;

/** Creates a workflow, or gives it a new version. Answers with its webhooks, and the secrets of new ones. */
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
  admitRuns(ctx, id);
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

function workflowView(
  ctx: Context,
  { id, name, slug, description, versionId, createdAt, updatedAt }: WorkflowRow,
) {
  const { number, stepIds } = outlineOf(ctx.db, versionId);
  return {
    id,
    name,
    slug,
    description,
    version: number,
    stepCount: stepIds.length,
    triggers: triggerViews(ctx, id),
    createdAt: iso(createdAt),
    updatedAt: iso(updatedAt),
  };
}
