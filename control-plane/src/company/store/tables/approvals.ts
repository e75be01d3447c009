import type { ApprovalType, TopUp } from '@company-agents/shared/contract/approvals';
import { APPROVAL_STATUSES } from '@company-agents/shared/contract/choices';
import type { Author } from '@company-agents/shared/contract/common';
import { sql } from 'drizzle-orm';
import { index, integer, sqliteTable, text, uniqueIndex } from 'drizzle-orm/sqlite-core';
import { json, record, sealedText } from '../../kernel/columns.ts';

export const approvals = sqliteTable(
  'approvals',
  {
    ...record(),
    type: text().$type<ApprovalType>().notNull(),
    status: text({ enum: APPROVAL_STATUSES }).notNull().default('pending'),
    /** Deduplication key: no second request is made while one with this key is pending. */
    key: text(),
    summary: text().notNull(),
    topUp: json<TopUp>(),
    taskId: text(),
    /** The run whose end cancels this request, if any. */
    runId: text(),
    requestedByAgentId: text(),
    decidedBy: json<Author>(),
    decidedAt: integer(),
    payload: sealedText(),
    decision: sealedText(),
  },
  (table) => [
    index('approvals_by_status').on(table.status),
    index('approvals_by_task').on(table.taskId),
    uniqueIndex('approvals_pending_key').on(table.key).where(sql`status = 'pending'`),
  ],
);

export type ApprovalRow = typeof approvals.$inferSelect;
