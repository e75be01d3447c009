import { RUN_STATUSES } from '@company-agents/shared/contract/choices';
import type { CallNeeds, MeteringReason } from '@company-agents/shared/contract/metering';
import type { Offer } from '@company-agents/shared/contract/runners';
import type { Outcome } from '@company-agents/shared/contract/runs';
import { LATER_STAGES } from '@company-agents/shared/contract/work';
import { sql } from 'drizzle-orm';
import { index, integer, sqliteTable, text } from 'drizzle-orm/sqlite-core';
import { count, flag, json, record, sealedText, usageColumns } from '../../kernel/columns.ts';
import { packed } from '../../kernel/packing.ts';

export const runners = sqliteTable('runners', {
  id: text().primaryKey(),
  offer: json<Offer>().notNull(),
  /** The last outbox entry applied. */
  seq: count(),
  /** True with no socket means that the object restarted, and last contact is unknown. */
  connected: flag(),
  lastSeenAt: integer().notNull(),
  /** It came with a backup, and has not joined this control plane yet. */
  away: flag(),
});

export type RunnerRow = typeof runners.$inferSelect;

/** A running row is also the lease and the reservation, so neither can outlive its run. */
export const runs = sqliteTable(
  'runs',
  {
    ...record(),
    taskId: text().notNull(),
    agentId: text().notNull(),
    runnerId: text().notNull(),
    status: text({ enum: RUN_STATUSES }).notNull(),
    outcome: text().$type<Outcome>(),
    fencingToken: integer().notNull(),
    leaseTtlMs: integer().notNull(),
    /** Told to stop. It may not write, but keeps its slot and reservation until its process has exited. */
    stopping: flag(),
    workspaceId: text().notNull(),
    stage: text({ enum: LATER_STAGES }),

    // Who pays, fixed at the grant.
    teamId: text(),
    projectId: text(),
    clientId: text(),
    workflowId: text(),
    workflowRunId: text(),

    envelopeMicros: integer().notNull(),
    envelopeTokens: integer(),
    spentMicros: count(),
    ...usageColumns(),
    /** The part of its spending that its runner did not meter. */
    elsewhereMicros: count(),
    elsewhereTokens: count(),
    meteringReason: text().$type<MeteringReason>(),
    /** What the call that the meter refused would have needed. */
    needs: json<CallNeeds>(),

    endedAt: integer(),
    /** What its machine claimed beyond the envelope after losing the right to run work. It is not booked. */
    flaggedMicros: count(),
    flaggedAt: integer(),
    error: sealedText(),
  },
  (table) => [
    index('runs_by_status').on(table.status),
    index('runs_by_task').on(table.taskId),
    index('runs_by_agent').on(table.agentId),
    index('runs_flagged').on(table.flaggedAt).where(sql`flagged_at is not null`),
  ],
);

export type RunRow = typeof runs.$inferSelect;

/** Progress reports and cost notes. A task's newest progress report is its checkpoint. */
export const reports = sqliteTable(
  'reports',
  {
    ...record(),
    /** With no index, since a report is looked for only among its task's. */
    id: text().notNull(),
    taskId: text().notNull(),
    runId: text().notNull(),
    progress: sealedText(),
    costNote: sealedText(),
    /** The run's progress reports that came just before this one, in the same frame. */
    earlier: packed(),
  },
  (table) => [index('reports_by_task').on(table.taskId)],
);
