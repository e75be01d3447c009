import type { Dimension } from '@company-agents/shared/contract/costs';
import { microsToUsd } from '@company-agents/shared/money/amounts';
import { NO_USAGE, type Usage, usageOf } from '@company-agents/shared/money/usage';
import { and, desc, eq, gte, lte, type SQL, sql } from 'drizzle-orm';
import type { SQLiteColumn } from 'drizzle-orm/sqlite-core';
import type { Context } from '../kernel/context.ts';
import { forecast } from '../kernel/periods.ts';
import { reservedIn } from '../policy/funding.ts';
import { leftInTask, reservedBy } from '../policy/task-budgets.ts';
import { capsFor, leftIn } from '../store/caps.ts';
import { profileOf } from '../store/profile.ts';
import { activeRuns } from '../store/runs.ts';
import { type RunRow, runs } from '../store/tables/leases.ts';
import { dailyTotals, ledger } from '../store/tables/ledger.ts';
import { HAS_SETTLED_COST, tasks } from '../store/tables/tasks.ts';
import { getTask } from '../store/tasks.ts';
import { spentInWindow, sumOf } from '../store/totals.ts';
import type { Handlers } from './route-handlers.ts';

interface Range {
  from?: string;
  to?: string;
  limit: number;
}

interface Sums extends Usage {
  micros: number;
  estimatedMicros: number;
}

const NOTHING: Sums = { micros: 0, estimatedMicros: 0, ...NO_USAGE };

const COLUMNS = {
  agent: dailyTotals.agentId,
  team: dailyTotals.teamId,
  project: dailyTotals.projectId,
  client: dailyTotals.clientId,
  workflow: dailyTotals.workflowId,
  model: dailyTotals.name,
  day: dailyTotals.day,
};

export const reportHandlers = {
  'costs.report'(ctx, { query: { by, ...range } }) {
    const company = profileOf(ctx);
    const running = activeRuns(ctx.db);
    const total =
      ctx.db.select(dailySums()).from(dailyTotals).where(within(dailyTotals.day, range)).get() ?? NOTHING;
    const month = spentInWindow(ctx, { scope: 'company', scopeId: company.id, window: 'month' }).micros;
    const grouped = by === 'task' ? sumsByTask(ctx, range) : sumsBy(ctx, by, range);
    const rows = new Map<string, Sums>(grouped.slice(0, range.limit).map((row) => [row.key ?? '', row]));
    const reserved = reservedByKey(running, by);
    // Work that has only just started has a reservation but no cost yet.
    for (const key of range.to ? [] : reserved.keys()) if (!rows.has(key)) rows.set(key, NOTHING);

    return {
      by,
      from: range.from ?? null,
      to: range.to ?? null,
      totalUsd: microsToUsd(total.micros),
      estimatedUsd: microsToUsd(total.estimatedMicros),
      reservedUsd: microsToUsd(reservedIn(ctx, running, company.id).micros),
      remainingUsd: remainingInScope(ctx, running, company.id),
      usage: usageOf(total),
      monthUsd: microsToUsd(month),
      forecastUsd: microsToUsd(forecast(month, 'month', ctx.now, company.timezone)),
      rows: [...rows].map(([key, sums]) => ({
        key: key || null,
        spentUsd: microsToUsd(sums.micros),
        estimatedUsd: microsToUsd(sums.estimatedMicros),
        reservedUsd: microsToUsd(reserved.get(key) ?? 0),
        remainingUsd:
          by === 'task' && key
            ? remainingInTask(ctx, key, reserved.get(key) ?? 0)
            : remainingInScope(ctx, running, key),
        usage: usageOf(sums),
      })),
      truncated: grouped.length > range.limit,
    };
  },
} satisfies Partial<Handlers>;

function within(day: SQLiteColumn, { from, to }: Range): SQL | undefined {
  return and(from ? gte(day, from) : undefined, to ? lte(day, to) : undefined);
}

function sumsOver(table: typeof dailyTotals | typeof ledger) {
  return {
    micros: sumOf(table.micros),
    inputTokens: sumOf(table.inputTokens),
    cacheReadTokens: sumOf(table.cacheReadTokens),
    cacheWriteTokens: sumOf(table.cacheWriteTokens),
    outputTokens: sumOf(table.outputTokens),
  };
}

const dailySums = () => ({ ...sumsOver(dailyTotals), estimatedMicros: sumOf(dailyTotals.estimatedMicros) });

function sumsBy({ db }: Context, by: keyof typeof COLUMNS, range: Range) {
  return db
    .select({ key: COLUMNS[by], ...dailySums() })
    .from(dailyTotals)
    .where(within(dailyTotals.day, range))
    .groupBy(COLUMNS[by])
    .orderBy(desc(by === 'day' ? dailyTotals.day : sumOf(dailyTotals.micros)))
    .limit(range.limit + 1)
    .all();
}

/** Tasks are too many to total by day. Over all time, an index finds the dearest without reading the rest. */
function sumsByTask({ db }: Context, range: Range) {
  const dearest = db
    .select({ id: tasks.id })
    .from(tasks)
    .where(HAS_SETTLED_COST)
    .orderBy(desc(tasks.spentMicros))
    .limit(range.limit + 1);
  const running = db.select({ id: runs.taskId }).from(runs).where(eq(runs.status, 'running'));
  const candidates = sql`${ledger.taskId} in (select * from ${dearest} union select * from ${running})`;
  const estimated = sql`iif(${eq(ledger.estimated, true)}, ${ledger.micros}, 0)`;
  return db
    .select({ key: ledger.taskId, ...sumsOver(ledger), estimatedMicros: sumOf(estimated) })
    .from(ledger)
    .where(within(ledger.day, range) ?? candidates)
    .groupBy(ledger.taskId)
    .orderBy(desc(sumOf(ledger.micros)))
    .limit(range.limit + 1)
    .all();
}

function reservedByKey(running: RunRow[], by: Dimension): Map<string, number> {
  const reserved = new Map<string, number>();
  if (by === 'model' || by === 'day') return reserved;
  for (const run of running) {
    const key = run[`${by}Id`] ?? '';
    reserved.set(key, (reserved.get(key) ?? 0) + reservedBy(run).micros);
  }
  return reserved;
}

function remainingInScope(ctx: Context, running: RunRow[], scopeId: string): number | null {
  const left = Math.min(...capsFor(ctx, [scopeId]).map((cap) => leftIn(cap).micros));
  return Number.isFinite(left)
    ? microsToUsd(Math.max(0, left - reservedIn(ctx, running, scopeId).micros))
    : null;
}

function remainingInTask(ctx: Context, taskId: string, reserved: number): number | null {
  const task = getTask(ctx.db, taskId);
  if (!task.assigneeAgentId) return null;
  return microsToUsd(Math.max(0, leftInTask(ctx, task).micros - reserved));
}
