import { TASK_STATUSES } from '@company-agents/shared/contract/choices';
import type { Author, Reason } from '@company-agents/shared/contract/common';
import type { Placement } from '@company-agents/shared/contract/runners';
import type { Decline, WorkPlan } from '@company-agents/shared/contract/work';
import { LATER_STAGES } from '@company-agents/shared/contract/work';
import { inArray, sql } from 'drizzle-orm';
import { index, integer, primaryKey, sqliteTable, text } from 'drizzle-orm/sqlite-core';
import { count, flag, json, record, sealedText } from '../../kernel/columns.ts';

/**
 * Queued tasks of one agent that agree in these columns can run on the same machines, so dispatch
 * passes over all of them at once. Lanes with a stage sort before the others, which start with `{`.
 * A workflow's step is bound to its run's machine, and a subtask of that step is not.
 */
export const LANE = sql<string>`(ifnull(stage, '') || placement || ifnull(work_plan, '') || ifnull(declined, '') || created_by || contributor_ids || gets_attachments || ifnull(workspace_id, '') || ifnull(workflow_run_id || (parent_id is null), ''))`;

/** A literal, since SQLite uses a partial index only when it can see the value. */
export const IS_QUEUED = sql`status = 'todo' and held = 0`;

export const IS_FOLLOWED = sql`(pull_request_open = 1 or outcome_owed = 1)`;

/** A running task is left out of the index by cost, which would otherwise be written with each of its costs. */
export const HAS_SETTLED_COST = sql`spent_micros > 0 and active_run_id is null`;

export const tasks = sqliteTable(
  'tasks',
  {
    ...record(),
    status: text({ enum: TASK_STATUSES }).notNull().default('todo'),
    /** For a blocked or finished task. Why a `todo` task waits is worked out when it is read. */
    statusReason: json<Reason>(),
    assigneeAgentId: text(),
    /** An index into `PRIORITIES`, so that the queue's index sorts by it. */
    priority: integer().notNull(),
    projectId: text(),
    /** The workflow and workflow run that the task is a step of. Their caps apply to it. */
    workflowId: text(),
    workflowRunId: text(),
    parentId: text(),
    /** The root task that this one descends from, by delegation or mention. */
    rootId: text(),
    threadId: text(),
    /** For a task that an agent's mention started: the task that the agent was working on. */
    mentionedFromId: text(),
    subtaskCount: count(),
    hasBlockers: flag(),
    attachmentCount: count(),
    /** It or a related task has files for its agent. Only `deriveGetsAttachments` writes this. */
    getsAttachments: flag(),
    /** Its last run ended in order to wait for subtasks or a person. */
    suspended: flag(),
    /** The `resultsMark` that its last run started with. */
    seenResults: text(),
    /** It has something to wait for, so it is not in the queue. Only `reconcile` writes this. */
    held: flag(),
    /** On a root task: how often agents have woken each other since a person last stepped in. */
    agentWakes: count(),
    /** The newest comment that asks for action and came after its last grant. */
    unreadCommentId: text(),
    /** When an agent last mentioned the board here, until a person comments. */
    calledBoardAt: integer(),
    keep: flag(),
    workPlan: json<WorkPlan>(),
    /** Null until its agent's verdict. */
    stage: text({ enum: LATER_STAGES }),
    /** How often its work has gone back to its agent, and how often that was because the base moved. */
    rounds: count(),
    baseMoves: count(),
    /** While it is in review: who was asked, and whether landing follows. */
    review: json<{ taskId: string | null; approvalId: string | null; lands: boolean }>(),
    /** For a review's own task: its verdict, which is null until it has one. */
    isReview: flag(),
    approved: integer({ mode: 'boolean' }),
    /** The machines that have passed it on, and why. */
    declined: json<Record<string, Decline>>(),
    declinedRounds: count(),
    /** Rises when its `workState` or its outcome changes. */
    revision: count(),
    pullRequestOpen: flag(),
    /** Its issue has yet to be told how it stands, and the machine whose turn it is to do so. */
    outcomeOwed: flag(),
    outcomeClaim: json<{ deviceId: string; until: number }>(),
    placement: json<Placement>().notNull(),

    /** The task whose budget its own is part of. */
    payerId: text(),
    paysForOthers: flag(),
    costOwnerTeamId: text(),
    budgetMicros: integer(),
    budgetTokens: integer(),
    spentMicros: count(),
    spentTokens: count(),
    /** The scope whose exhausted cap blocks it. */
    blockedByScopeId: text(),

    attempts: count(),
    /** Rises with every grant, and when a person steps in. Only the run that holds the current one may write. */
    fencingToken: count(),
    lastRunId: text(),
    /** The last run, until it ends. A cancelled task has one while its process is being stopped. */
    activeRunId: text(),
    retryAt: integer(),
    /** A workspace kept for the next run, and the machine that has it. */
    workspaceId: text(),
    workspaceRunnerId: text(),

    createdBy: json<Author>().notNull(),
    /** The members, other than its creator, who have edited it or commented on it. */
    contributorIds: json<string[]>().notNull().default([]),
    updatedAt: integer().notNull(),
    finishedAt: integer(),
    /** When a person took it out of the inbox. */
    closedAt: integer(),

    // Large values go last, so that reading the columns above never walks overflow pages.
    title: sealedText().notNull(),
    description: sealedText().notNull(),
    metadata: sealedText(),
    work: sealedText(),
    workState: sealedText(),
    issue: sealedText(),
    error: sealedText(),
    output: sealedText(),
  },
  (table) => [
    index('tasks_queue').on(table.assigneeAgentId, LANE, table.priority).where(IS_QUEUED),
    index('tasks_by_payer').on(table.payerId).where(sql`payer_id is not null`),
    index('tasks_by_mentioner').on(table.mentionedFromId).where(sql`mentioned_from_id is not null`),
    index('tasks_declined').on(table.seq).where(sql`declined is not null`),
    index('tasks_followed').on(table.seq).where(IS_FOLLOWED),
    index('tasks_failed').on(table.finishedAt).where(sql`status = 'failed'`),
    index('tasks_by_parent').on(table.parentId).where(sql`parent_id is not null`),
    index('tasks_by_root').on(table.rootId).where(sql`root_id is not null`),
    index('tasks_by_thread').on(table.threadId).where(sql`thread_id is not null`),
    index('tasks_by_status').on(table.status),
    index('tasks_by_assignee').on(table.assigneeAgentId),
    index('tasks_by_project').on(table.projectId).where(sql`project_id is not null`),
    index('tasks_by_workflow_run').on(table.workflowRunId).where(sql`workflow_run_id is not null`),
    index('tasks_by_cost').on(table.spentMicros).where(HAS_SETTLED_COST),
    index('tasks_calling_board').on(table.calledBoardAt).where(sql`called_board_at is not null`),
    index('tasks_retrying').on(table.retryAt).where(sql`retry_at is not null`),
  ],
);

export type TaskRow = typeof tasks.$inferSelect;

export const IS_OPEN = inArray(tasks.status, ['todo', 'in_progress', 'blocked']);

/** `taskId` starts only once `blockerId` is done. */
export const blockers = sqliteTable(
  'blockers',
  { taskId: text().notNull(), blockerId: text().notNull() },
  (table) => [
    primaryKey({ columns: [table.taskId, table.blockerId] }),
    index('blockers_by_blocker').on(table.blockerId),
  ],
);

export const comments = sqliteTable(
  'comments',
  {
    ...record(),
    taskId: text().notNull(),
    runId: text(),
    author: json<Author>().notNull(),
    body: sealedText().notNull(),
    attachmentIds: json<string[]>().notNull().default([]),
  },
  (table) => [index('comments_by_task').on(table.taskId)],
);

export type CommentRow = typeof comments.$inferSelect;
