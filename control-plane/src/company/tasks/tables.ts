import type { Author, Reason } from '@company-agents/shared/contract/common';
import type { Placement } from '@company-agents/shared/contract/runners';
import { TASK_STATUSES } from '@company-agents/shared/contract/tasks';
import { sql } from 'drizzle-orm';
import { index, integer, sqliteTable, text } from 'drizzle-orm/sqlite-core';
import { count, flag, json, record, sealedText } from '../columns.ts';

export const tasks = sqliteTable(
  'tasks',
  {
    ...record(),
    status: text({ enum: TASK_STATUSES }).notNull().default('todo'),
    /** For a blocked or finished task. Why a `todo` task waits is worked out when it is read. */
    statusReason: json<Reason>(),
    assigneeAgentId: text(),
    /** A place in `PRIORITIES`, so that the queue's index sorts by it. */
    priority: integer().notNull(),
    projectId: text(),
    /** The workflow and workflow run that the task is a step of. Their caps apply to it. */
    workflowId: text(),
    workflowRunId: text(),
    keep: flag(),
    placement: json<Placement>().notNull(),

    budgetMicros: integer(),
    budgetTokens: integer(),
    spentMicros: count(),
    spentTokens: count(),
    /** The scope whose spent cap blocks it. */
    blockedByScopeId: text(),

    attempts: count(),
    /** Rises with every grant. Only the run that holds the current one may write. */
    fencingToken: count(),
    lastRunId: text(),
    /** The last run, until it ends. A cancelled task has one while its process is being stopped. */
    activeRunId: text(),
    retryAt: integer(),
    /** A workspace kept for the next run, and the machine that has it. */
    workspaceId: text(),
    workspaceRunnerId: text(),

    createdBy: json<Author>().notNull(),
    updatedAt: integer().notNull(),
    finishedAt: integer(),

    // Large values go last, so that reading the columns above never walks overflow pages.
    title: sealedText().notNull(),
    description: sealedText().notNull(),
    metadata: sealedText(),
    error: sealedText(),
    output: sealedText(),
  },
  (table) => [
    index('tasks_queue').on(table.assigneeAgentId, table.priority).where(sql`status = 'todo'`),
    index('tasks_by_status').on(table.status),
    index('tasks_by_assignee').on(table.assigneeAgentId),
    index('tasks_by_project').on(table.projectId).where(sql`project_id is not null`),
    index('tasks_by_cost').on(table.spentMicros).where(sql`spent_micros > 0`),
    index('tasks_retrying').on(table.retryAt).where(sql`retry_at is not null`),
  ],
);

export type TaskRow = typeof tasks.$inferSelect;

export const comments = sqliteTable(
  'comments',
  {
    ...record(),
    taskId: text().notNull(),
    runId: text(),
    author: json<Author>().notNull(),
    body: sealedText().notNull(),
  },
  (table) => [index('comments_by_task').on(table.taskId)],
);
