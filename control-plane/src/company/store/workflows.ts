import type { Plan } from '@company-agents/shared/contract/workflow-definition';
import { microsToUsd } from '@company-agents/shared/money/amounts';
import { and, asc, count, eq, isNotNull, not, sql } from 'drizzle-orm';
import type { Context, Database } from '../kernel/context.ts';
import { getById, getByPrefix, notFound } from '../kernel/records.ts';
import { prepared, preparedRows, rowsBy } from '../kernel/statements.ts';
import {
  type RoutineRow,
  routines,
  type StepRow,
  type WorkflowRow,
  type WorkflowRunRow,
  workflowRunData,
  workflowRuns,
  workflowSteps,
  workflows,
  workflowVersions,
} from './tables/workflows.ts';

/** A workflow at one version, or a routine: whatever runs are made from. */
export type Owner = Pick<WorkflowRunRow, 'ownerId' | 'versionId'>;

export function getWorkflow(db: Database, ref: string): WorkflowRow {
  const row = getByPrefix(db, workflows, ref, 'workflow');
  if (row.deletedAt) throw notFound('workflow', ref);
  return row;
}

export function getRoutine(db: Database, ref: string): RoutineRow {
  const row = getByPrefix(db, routines, ref, 'routine');
  if (row.deletedAt) throw notFound('routine', ref);
  return row;
}

export const getWorkflowRun = (db: Database, id: string) => getById(db, workflowRuns, id, 'workflow run');

/** A workflow at its newest version, or else a routine. */
export function currentOwner(db: Database, ownerId: string): Owner {
  const row = db
    .select({ versionId: workflows.versionId })
    .from(workflows)
    .where(eq(workflows.id, ownerId))
    .get();
  return { ownerId, versionId: row?.versionId ?? null };
}

const outlineById = prepared((db) => {
  const { id, number, createdBy, plan, stepIds } = workflowVersions;
  return db
    .select({ number, createdBy, plan, stepIds })
    .from(workflowVersions)
    .where(eq(id, sql.placeholder('versionId')));
});

/** A version without its large columns. */
export function outlineOf(db: Database, versionId: string) {
  const row = outlineById(db).get({ versionId });
  if (!row) throw notFound('workflow version', versionId);
  return row;
}

export function planOf(db: Database, { ownerId, versionId }: Owner): Plan {
  if (versionId) return outlineOf(db, versionId).plan;
  const { assigneeAgentId: agentId, budgetMicros, concurrency } = getById(db, routines, ownerId, 'routine');
  const budgetUsd = budgetMicros === null ? null : microsToUsd(budgetMicros);
  return {
    steps: [{ agentId, needs: [], retries: null, timeoutSec: null, budgetUsd }],
    concurrency: { policy: concurrency, limit: 1 },
    budget: { perRun: null, daily: null, monthly: null },
    timeoutSec: null,
    keep: false,
    hasRepository: false,
  };
}

export function workflowRunsWith(db: Database, ownerId: string, status: 'queued' | 'running', most = -1) {
  return db
    .select()
    .from(workflowRuns)
    .where(hasStatus(ownerId, status))
    .orderBy(asc(workflowRuns.seq))
    .limit(most)
    .all();
}

export function countWorkflowRuns(db: Database, ownerId: string, status: 'queued' | 'running'): number {
  return db.select({ runs: count() }).from(workflowRuns).where(hasStatus(ownerId, status)).get()?.runs ?? 0;
}

function hasStatus(ownerId: string, status: 'queued' | 'running') {
  return and(eq(workflowRuns.ownerId, ownerId), eq(workflowRuns.status, status));
}

const stepsByRun = preparedRows(workflowSteps, (db) =>
  db
    .select()
    .from(workflowSteps)
    .where(eq(workflowSteps.workflowRunId, sql.placeholder('workflowRunId')))
    .orderBy(asc(workflowSteps.index)),
);

export const stepsOf = (db: Database, workflowRunId: string): StepRow[] => stepsByRun(db, { workflowRunId });

const stepById = rowsBy(workflowSteps, 'id');

/** The step whose current task or approval has this id. */
export const findStep = (db: Database, id: string): StepRow | undefined => stepById(db, { id })[0];

export function writeStep({ db }: Context, id: string, columns: Partial<StepRow>): void {
  db.update(workflowSteps).set(columns).where(eq(workflowSteps.id, id)).run();
}

export function writeWorkflowRun({ db }: Context, id: string, columns: Partial<WorkflowRunRow>): void {
  db.update(workflowRuns).set(columns).where(eq(workflowRuns.id, id)).run();
}

export function dataOf(db: Database, workflowRunId: string) {
  return db.select().from(workflowRunData).where(eq(workflowRunData.id, workflowRunId)).get();
}

const OF_ROUTINE_WITH_WORK = sql`exists (select 1 from workflow_runs join routines on routines.id = workflow_runs.owner_id where workflow_runs.id = workflow_steps.workflow_run_id and routines.work is not null)`;
const DUE_FOR = {
  all: undefined,
  'new machines': OF_ROUTINE_WITH_WORK,
  'old machines': not(OF_ROUTINE_WITH_WORK),
};

/** A machine of 0.1.0 would drop a routine's repository, so only new machines prepare such a step. */
export function dueSteps(db: Database, most: number, which: keyof typeof DUE_FOR = 'all'): StepRow[] {
  return db
    .select()
    .from(workflowSteps)
    .where(and(isNotNull(workflowSteps.dueAt), DUE_FOR[which]))
    .orderBy(asc(workflowSteps.dueAt))
    .limit(most)
    .all();
}

export const hasStopped = ({ status }: StepRow) => status === 'failed' || status === 'cancelled';
