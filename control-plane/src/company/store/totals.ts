import type { CapKey } from '@company-agents/shared/contract/budgets';
import { and, between, eq, type SQLWrapper, sql } from 'drizzle-orm';
import type { Context, Database } from '../kernel/context.ts';
import { periodOf } from '../kernel/periods.ts';
import { findById } from '../kernel/records.ts';
import type { Amounts } from './caps.ts';
import { profileOf } from './profile.ts';
import { dailyTotals as totals } from './tables/ledger.ts';
import { tasks } from './tables/tasks.ts';
import { workflowRuns } from './tables/workflows.ts';

export const sumOf = (column: SQLWrapper) => sql<number>`coalesce(sum(${column}), 0)`;

const COLUMNS = { team: totals.teamId, agent: totals.agentId, workflow: totals.workflowId };

/** What a scope has spent in the current window, whether or not it has a cap. */
export function spentInWindow(ctx: Context, { scope, scopeId, window }: CapKey): Amounts {
  if (scope === 'workflow' && findById(ctx.db, workflowRuns, scopeId)) return spentByRun(ctx.db, scopeId);
  const period = periodOf(window, ctx.now, profileOf(ctx).timezone);
  const tokens = sql`${totals.inputTokens} + ${totals.cacheReadTokens} + ${totals.cacheWriteTokens} + ${totals.outputTokens}`;
  const inScope = scope === 'company' ? undefined : eq(COLUMNS[scope], scopeId);
  const spent = ctx.db
    .select({ micros: sumOf(totals.micros), tokens: sumOf(tokens) })
    .from(totals)
    .where(and(between(totals.day, period, `${period}~`), inScope))
    .get();
  return spent ?? { micros: 0, tokens: 0 };
}

export const ofWorkflowRun = (id: string) =>
  and(eq(tasks.workflowRunId, id), sql`${tasks.workflowRunId} is not null`);

/** What all of a workflow run's tasks have cost, those of earlier attempts included. A run has no totals by day. */
export function spentByRun(db: Database, workflowRunId: string): Amounts {
  const spent = db
    .select({ micros: sumOf(tasks.spentMicros), tokens: sumOf(tasks.spentTokens) })
    .from(tasks)
    .where(ofWorkflowRun(workflowRunId))
    .get();
  return spent ?? { micros: 0, tokens: 0 };
}
