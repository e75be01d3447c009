import { CAP_SCOPES, WINDOWS } from '@company-agents/shared/contract/choices';
import type { Charge } from '@company-agents/shared/contract/costs';
import type { CallNeeds } from '@company-agents/shared/contract/metering';
import { sql } from 'drizzle-orm';
import { index, integer, primaryKey, sqliteTable, text, uniqueIndex } from 'drizzle-orm/sqlite-core';
import { count, flag, json, record, usageColumns } from '../../kernel/columns.ts';
import { packed } from '../../kernel/packing.ts';

/**
 * Append-only, but for archiving. Every total elsewhere is a sum of these rows, kept in the transaction that adds
 * one. A run's costs of one kind that arrive together share a row, whose amounts are their sums.
 */
export const ledger = sqliteTable(
  'ledger',
  {
    ...record(),
    /** The day it was booked, in the company's time zone. */
    day: text().notNull(),
    occurredAt: integer().notNull(),
    idempotencyKey: text(),
    agentId: text().notNull(),
    taskId: text(),
    runId: text(),
    teamId: text(),
    projectId: text(),
    clientId: text(),
    workflowId: text(),
    kind: text().$type<Charge['kind']>().notNull(),
    provider: text(),
    name: text(),
    micros: integer().notNull(),
    ...usageColumns(),
    estimated: flag(),
    /** Each of those costs, if there are several. See `costsOf`. */
    items: packed(),
  },
  (table) => [
    index('ledger_by_task').on(table.taskId).where(sql`task_id is not null`),
    uniqueIndex('ledger_idempotency')
      .on(table.agentId, table.idempotencyKey)
      .where(sql`idempotency_key is not null`),
  ],
);

export type LedgerRow = typeof ledger.$inferSelect;

/** Daily totals, so that reports and new caps need not scan the ledger. A missing dimension is `''`. */
export const dailyTotals = sqliteTable(
  'daily_totals',
  {
    day: text().notNull(),
    agentId: text().notNull(),
    teamId: text().notNull(),
    projectId: text().notNull(),
    clientId: text().notNull(),
    workflowId: text().notNull(),
    name: text().notNull(),
    micros: count(),
    estimatedMicros: count(),
    ...usageColumns(),
  },
  (t) => [
    primaryKey({ columns: [t.day, t.agentId, t.teamId, t.projectId, t.clientId, t.workflowId, t.name] }),
    index('daily_totals_by_agent').on(t.agentId, t.day),
  ],
);

export const caps = sqliteTable(
  'caps',
  {
    scopeId: text().notNull(),
    window: text({ enum: WINDOWS }).notNull(),
    scope: text({ enum: CAP_SCOPES }).notNull(),
    capMicros: integer(),
    capTokens: integer(),
    /** The day or month that the next four columns belong to. In any other, they read as zero. */
    period: text().notNull(),
    spentMicros: count(),
    spentTokens: count(),
    topUpMicros: count(),
    topUpTokens: count(),
    /** Set when what is left was too little for a task's next model call. The cap then counts as used up. */
    needs: json<CallNeeds>(),
    /** The cap is used up, and people have been notified. */
    incident: flag(),
  },
  (table) => [
    primaryKey({ columns: [table.scopeId, table.window] }),
    index('caps_incidents').on(table.window).where(sql`incident = 1`),
    index('caps_topped_up').on(table.window).where(sql`top_up_micros + top_up_tokens > 0`),
  ],
);

export type CapRow = typeof caps.$inferSelect;
