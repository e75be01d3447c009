import type { newCostEvent } from '@company-agents/shared/contract/costs';
import { ApiError } from '@company-agents/shared/errors';
import { centsToMicros, microsToCents, microsToUsd, usdToMicros } from '@company-agents/shared/money/amounts';
import { totalTokens, usageOf } from '@company-agents/shared/money/usage';
import type { Wire } from '@company-agents/shared/sealing/mark';
import { and, eq, or } from 'drizzle-orm';
import { sendEnvelope } from '../changes/runs.ts';
import { book } from '../flows/ledger/book.ts';
import type { Context } from '../kernel/context.ts';
import { iso } from '../kernel/records.ts';
import { type Payers, payersOf } from '../policy/funding.ts';
import { getAgent } from '../store/agents.ts';
import { listCosts } from '../store/ledger.ts';
import { clientIdOf } from '../store/projects.ts';
import { getRun, writeRun } from '../store/runs.ts';
import type { RunRow } from '../store/tables/leases.ts';
import { type LedgerRow, ledger } from '../store/tables/ledger.ts';
import type { TaskRow } from '../store/tables/tasks.ts';
import { getTask } from '../store/tasks.ts';
import type { Handlers } from './route-handlers.ts';

type NewCostEvent = Wire<typeof newCostEvent>;

export const costEventHandlers = {
  'costs.record'(ctx, { body }) {
    const { task, run, payers } = attribute(ctx, body);
    const usage = usageOf({ ...body, cacheReadTokens: body.cachedInputTokens ?? body.cacheReadTokens });
    const charge = {
      kind: 'model' as const,
      name: body.model ?? null,
      micros: amountOf(body),
      usage,
      estimated: false,
    };
    const { id, provider, idempotencyKey } = body;
    const occurredAt = body.occurredAt ? Date.parse(body.occurredAt) : ctx.now;
    const entry = book(ctx, {
      id,
      charge,
      payers,
      taskId: task?.id ?? null,
      run,
      occurredAt,
      provider,
      idempotencyKey,
    });
    if (!entry) return costEventView(firstBooking(ctx, body, charge.micros));
    if (run) countAgainstEnvelope(ctx, run, entry);
    return costEventView(entry);
  },

  'costs.list': ({ db }, { query }) => listCosts(db, query).map(costEventView),
} satisfies Partial<Handlers>;

function amountOf({ costCents, costUsd }: NewCostEvent): number {
  if (costCents !== undefined && costUsd === undefined) return centsToMicros(costCents);
  if (costUsd !== undefined && costCents === undefined) return usdToMicros(costUsd);
  throw new ApiError('invalid_request', 'Give exactly one of costCents and costUsd.');
}

/** Works out who pays, and refuses a cost that is put on somebody else's account. */
function attribute(ctx: Context, event: NewCostEvent): { task?: TaskRow; run?: RunRow; payers: Payers } {
  const { db, actor } = ctx;
  if (actor.type === 'agent' && actor.id !== event.agentId) {
    throw new ApiError('permission_denied', 'agentId: an agent can report only its own costs.');
  }
  if (event.issueId && event.taskId && event.issueId !== event.taskId) {
    throw new ApiError('invalid_request', 'issueId and taskId name different tasks.');
  }
  const agent = getAgent(db, event.agentId);
  const ownTaskId = actor.type === 'agent' && actor.runId ? getRun(db, actor.runId).taskId : undefined;
  const taskId = event.issueId ?? event.taskId ?? ownTaskId;
  if (ownTaskId && taskId !== ownTaskId) {
    throw new ApiError('permission_denied', 'issueId: a run can report costs only for its own task.');
  }
  if (!taskId) {
    const projectId = event.projectId ?? null;
    const { id: agentId, teamId } = agent;
    return {
      payers: {
        agentId,
        teamId,
        projectId,
        clientId: clientIdOf(ctx, projectId),
        workflowId: null,
        workflowRunId: null,
      },
    };
  }

  const task = getTask(db, taskId);
  if (task.assigneeAgentId !== agent.id) {
    throw new ApiError('invalid_request', `issueId: task ${task.seq} is not assigned to ${agent.slug}.`);
  }
  if (event.projectId && event.projectId !== task.projectId) {
    throw new ApiError('invalid_request', `projectId: task ${task.seq} is not in that project.`);
  }
  const active = task.activeRunId ? getRun(db, task.activeRunId) : undefined;
  const run = active?.agentId === agent.id ? active : undefined;
  return { task, run, payers: run ?? payersOf(ctx, task, agent) };
}

/** The runner did not see this cost, so it is told, and stops the run if the envelope is now spent. */
function countAgainstEnvelope(ctx: Context, run: RunRow, entry: LedgerRow): void {
  const elsewhere = {
    elsewhereMicros: run.elsewhereMicros + entry.micros,
    elsewhereTokens: run.elsewhereTokens + totalTokens(entry),
  };
  writeRun(ctx, run.id, elsewhere);
  sendEnvelope(ctx, { ...run, ...elsewhere });
}

function firstBooking(
  { db }: Context,
  { id, agentId, idempotencyKey }: NewCostEvent,
  micros: number,
): LedgerRow {
  const sameKey = idempotencyKey
    ? and(eq(ledger.agentId, agentId), eq(ledger.idempotencyKey, idempotencyKey))
    : undefined;
  const first = db
    .select()
    .from(ledger)
    .where(or(eq(ledger.id, id), sameKey))
    .get();
  if (first?.micros === micros && first.agentId === agentId) return first;
  throw new ApiError('conflict', 'That idempotency key or id was already used for a different cost.');
}

function costEventView(entry: LedgerRow) {
  const { id, agentId, taskId, runId, projectId, kind, provider, estimated } = entry;
  return {
    id,
    agentId,
    taskId,
    runId,
    projectId,
    kind,
    provider,
    model: entry.name,
    ...usageOf(entry),
    costUsd: microsToUsd(entry.micros),
    costCents: microsToCents(entry.micros),
    estimated,
    occurredAt: iso(entry.occurredAt),
    bookedAt: iso(entry.createdAt),
  };
}
