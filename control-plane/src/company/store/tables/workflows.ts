import { PRIORITIES } from '@company-agents/shared/contract/choices';
import type { Author, Reason } from '@company-agents/shared/contract/common';
import type { WorkPlan } from '@company-agents/shared/contract/work';
import { CONCURRENCY_POLICIES, type Plan } from '@company-agents/shared/contract/workflow-definition';
import {
  RUN_SOURCES,
  STEP_STATUSES,
  WORKFLOW_RUN_STATUSES,
} from '@company-agents/shared/contract/workflow-runs';
import type { Ciphertext } from '@company-agents/shared/sealing/mark';
import { sql } from 'drizzle-orm';
import { index, integer, primaryKey, sqliteTable, text, uniqueIndex } from 'drizzle-orm/sqlite-core';
import { flag, json, record, sealedText } from '../../kernel/columns.ts';

export const workflows = sqliteTable('workflows', {
  ...record(),
  /** The newest version. */
  versionId: text().notNull(),
  updatedAt: integer().notNull(),
  /** A soft delete, since runs and costs still refer to the row. */
  deletedAt: integer(),
  name: sealedText().notNull(),
  slug: sealedText().notNull(),
  description: sealedText().notNull(),
});

export type WorkflowRow = typeof workflows.$inferSelect;

export const workflowVersions = sqliteTable(
  'workflow_versions',
  {
    ...record(),
    workflowId: text().notNull(),
    number: integer().notNull(),
    createdBy: json<Author>().notNull(),
    plan: json<Plan>().notNull(),
    stepIds: json<Ciphertext[]>().notNull(),
    definition: sealedText().notNull(),
    files: sealedText().notNull(),
    source: sealedText().notNull(),
  },
  (table) => [uniqueIndex('workflow_versions_by_number').on(table.workflowId, table.number)],
);

export const routines = sqliteTable('routines', {
  ...record(),
  assigneeAgentId: text(),
  projectId: text(),
  priority: text({ enum: PRIORITIES }).notNull(),
  budgetMicros: integer(),
  concurrency: text({ enum: CONCURRENCY_POLICIES }).notNull(),
  /** Whoever last changed it. Its tasks are created in their name. */
  createdBy: json<Author>().notNull(),
  updatedAt: integer().notNull(),
  deletedAt: integer(),
  title: sealedText().notNull(),
  slug: sealedText().notNull(),
  description: sealedText().notNull(),
  metadata: sealedText().notNull(),
  work: sealedText(),
  workPlan: json<WorkPlan>(),
});

export type RoutineRow = typeof routines.$inferSelect;

export const workflowRuns = sqliteTable(
  'workflow_runs',
  {
    ...record(),
    /** A workflow, or a routine if there is no version. */
    ownerId: text().notNull(),
    versionId: text(),
    status: text({ enum: WORKFLOW_RUN_STATUSES }).notNull(),
    statusReason: json<Reason>(),
    source: text({ enum: RUN_SOURCES }).notNull(),
    triggerId: text(),
    event: text(),
    firedAt: integer().notNull(),
    coalescedIntoRunId: text(),
    /** The machine that has its workspace. Each move to another makes a new workspace. */
    runnerId: text(),
    workspaceId: text().notNull(),
    keep: flag(),
    /** Its budget, including top-ups. It acts as a cap only while the run is active. */
    budgetMicros: integer(),
    deadlineAt: integer(),
    createdBy: json<Author>().notNull(),
    finishedAt: integer(),
  },
  (table) => [
    index('workflow_runs_by_owner').on(table.ownerId),
    index('workflow_runs_by_status').on(table.ownerId, table.status),
    index('workflow_runs_failed').on(table.finishedAt).where(sql`status = 'failed'`),
    index('workflow_runs_deadlines').on(table.deadlineAt).where(sql`deadline_at is not null`),
  ],
);

export type WorkflowRunRow = typeof workflowRuns.$inferSelect;

/** A run's starting data, in a separate table so that listing runs never reads it. */
export const workflowRunData = sqliteTable('workflow_run_data', {
  id: text().primaryKey(),
  inputs: sealedText(),
  payload: sealedText(),
  files: sealedText(),
  sealedBody: text(),
});

export const workflowSteps = sqliteTable(
  'workflow_steps',
  {
    workflowRunId: text().notNull(),
    index: integer().notNull(),
    /** Incremented when a person retries the step. */
    attempt: integer().notNull(),
    /** Also the id of its task or approval: see `stepRecordId`. */
    id: text().notNull().unique(),
    status: text({ enum: STEP_STATUSES }).notNull(),
    statusReason: json<Reason>(),
    dueAt: integer(),
    deadlineAt: integer(),
    startedAt: integer(),
    finishedAt: integer(),
    checkpoint: sealedText(),
    error: sealedText(),
  },
  (table) => [
    primaryKey({ columns: [table.workflowRunId, table.index] }),
    index('workflow_steps_due').on(table.dueAt).where(sql`due_at is not null`),
    index('workflow_steps_deadlines').on(table.deadlineAt).where(sql`deadline_at is not null`),
  ],
);

export type StepRow = typeof workflowSteps.$inferSelect;
