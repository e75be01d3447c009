import type { newRoutine } from '@company-agents/shared/contract/routines';
import type { WebhookAddress } from '@company-agents/shared/contract/triggers';
import { ApiError } from '@company-agents/shared/errors';
import type { Wire } from '@company-agents/shared/sealing/mark';
import { checkedColumns, checkKnowsRepository } from '../../changes/tasks.ts';
import type { TriggerOptions } from '../../changes/triggers.ts';
import { setTriggers, webhooksOf } from '../../changes/triggers.ts';
import { authorOf } from '../../kernel/actors.ts';
import { audit } from '../../kernel/audit.ts';
import type { Context } from '../../kernel/context.ts';
import { fieldNames, insertRecord, updateRecord } from '../../kernel/records.ts';
import { ownWork } from '../../policy/review.ts';
import { type RoutineRow, routines } from '../../store/tables/workflows.ts';
import { dueSteps } from '../../store/workflows.ts';
import { announceDueSteps } from './engine.ts';

type NewRoutine = Wire<typeof newRoutine>;

export function createRoutine(
  ctx: Context,
  { triggers, slug, ...routine }: NewRoutine,
  options?: TriggerOptions,
): WebhookAddress[] {
  if (!slug) throw new ApiError('invalid_request', 'A routine needs a slug.');
  checkReviewer(insertRecord(ctx, routines, { ...routine, ...commonColumns(ctx, routine), slug }));
  audit(ctx, 'routine.created', routine.id);
  return setTriggers(ctx, { routineId: routine.id }, triggers, options);
}

export function updateRoutine(
  ctx: Context,
  id: string,
  changes: Partial<Omit<NewRoutine, 'id'>>,
  options?: TriggerOptions,
): WebhookAddress[] {
  audit(ctx, 'routine.updated', id, { fields: fieldNames(changes) });
  const { triggers, budgetUsd: _, ...fields } = changes;
  checkReviewer(updateRecord(ctx.db, routines, id, { ...fields, ...commonColumns(ctx, changes) }));
  // Without a repository, a run that was waiting for a newer machine can be prepared by any.
  if (changes.work === null && dueSteps(ctx.db, 1, 'old machines').length) announceDueSteps(ctx);
  return triggers ? setTriggers(ctx, { routineId: id }, triggers, options) : webhooksOf(ctx, id);
}

/** Its task would be refused at every run, with nobody there to be told. */
function checkReviewer({ assigneeAgentId, workPlan }: RoutineRow): void {
  if (assigneeAgentId && assigneeAgentId === workPlan?.reviewerAgentId)
    throw ownWork("That agent is the routine's reviewer");
}

function commonColumns(ctx: Context, { assigneeAgentId, projectId, budgetUsd, work }: Partial<NewRoutine>) {
  checkKnowsRepository(ctx.db, { projectId, work });
  const { budgetMicros } = checkedColumns(ctx.db, { assigneeAgentId, projectId, budgetUsd });
  return { budgetMicros, createdBy: authorOf(ctx.actor), updatedAt: ctx.now };
}
