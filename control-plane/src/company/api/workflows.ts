import { and, eq, isNull } from 'drizzle-orm';
import { setCap } from '../changes/caps.ts';
import { setTriggers, webhooksOf } from '../changes/triggers.ts';
import { stopWork } from '../flows/tasks/finish.ts';
import { cancelWorkflowRunsOf } from '../flows/workflows/engine.ts';
import { saveWorkflow } from '../flows/workflows/save.ts';
import { audit } from '../kernel/audit.ts';
import type { Context } from '../kernel/context.ts';
import { findById, iso, listPage, notFound } from '../kernel/records.ts';
import { findCap } from '../store/caps.ts';
import { IS_OPEN, tasks } from '../store/tables/tasks.ts';
import { type WorkflowRow, workflows, workflowVersions } from '../store/tables/workflows.ts';
import { getWorkflow, outlineOf } from '../store/workflows.ts';
import type { Handlers } from './route-handlers.ts';
import { triggerViews } from './trigger-view.ts';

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
    cancelWorkflowRunsOf(ctx, id);
    const open = ctx.db
      .select({ id: tasks.id })
      .from(tasks)
      .where(and(IS_OPEN, eq(tasks.workflowId, id)));
    stopWork(ctx, open.all(), { code: 'deleted', message: 'Its workflow was deleted.' });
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
