import type { Charge } from '@company-agents/shared/contract/costs';
import { addUsage, totalTokens } from '@company-agents/shared/money/usage';
import { saveCap } from '../../changes/caps.ts';
import { audit } from '../../kernel/audit.ts';
import type { Context } from '../../kernel/context.ts';
import { periodOf } from '../../kernel/periods.ts';
import { getById } from '../../kernel/records.ts';
import { insertRow, updateRow } from '../../kernel/statements.ts';
import { type Payers, scopeIdsOf } from '../../policy/funding.ts';
import { leftInTask, sharedBudgetsOf } from '../../policy/task-budgets.ts';
import { capsFor, fallsShort } from '../../store/caps.ts';
import { profileOf } from '../../store/profile.ts';
import { writeRun } from '../../store/runs.ts';
import { touchBudgetSharers } from '../../store/subtasks.ts';
import type { RunRow } from '../../store/tables/leases.ts';
import { dailyTotals, type LedgerRow, ledger } from '../../store/tables/ledger.ts';
import type { TaskRow } from '../../store/tables/tasks.ts';
import { tasks } from '../../store/tables/tasks.ts';
import { getTask } from '../../store/tasks.ts';

export interface Booking {
  id: string;
  charge: Charge;
  payers: Payers;
  taskId: string | null;
  run: RunRow | undefined;
  occurredAt: number;
  provider?: string;
  idempotencyKey?: string;
}

const ADD_TO_SUMS = `do update set ${['micros', 'estimated_micros', 'input_tokens', 'cache_read_tokens', 'cache_write_tokens', 'output_tokens'].map((sum) => `${sum} = ${sum} + excluded.${sum}`)}`;

/**
 * The one way money is spent: a ledger row and every total it belongs to. A cost counts in the window
 * in which it is booked, so no date that a sender claims can move it out from under a cap.
 * It returns nothing if the id was booked before.
 */
export function book(ctx: Context, { charge, payers, run, ...booking }: Booking): LedgerRow | undefined {
  const { db, now } = ctx;
  const { agentId, teamId, projectId, clientId, workflowId } = payers;
  const day = periodOf('day', now, profileOf(ctx).timezone);
  const attribution = { agentId, teamId, projectId, clientId, workflowId, runId: run?.id };
  if (
    !insertRow(
      db,
      ledger,
      { ...booking, ...attribution, ...charge, ...charge.usage, day, createdAt: now },
      'do nothing',
    )
  )
    return undefined;
  const entry = getById(db, ledger, booking.id, 'cost');

  const { micros, taskId } = entry;
  const tokens = totalTokens(entry);
  audit(ctx, 'cost.booked', entry.id, { taskId, micros, tokens });
  addToDailyTotals(ctx, entry);
  if (run) writeRun(ctx, run.id, { spentMicros: run.spentMicros + micros, ...addUsage(run, entry) });
  if (taskId) addToTask(ctx, getTask(db, taskId), micros, tokens);
  for (const cap of capsFor(ctx, scopeIdsOf(ctx, payers))) {
    saveCap(ctx, { ...cap, spentMicros: cap.spentMicros + micros, spentTokens: cap.spentTokens + tokens });
  }
  return entry;
}

function addToTask(ctx: Context, before: TaskRow, micros: number, tokens: number): void {
  const spent = { spentMicros: before.spentMicros + micros, spentTokens: before.spentTokens + tokens };
  const task = { ...before, ...spent };
  updateRow(ctx.db, tasks, { id: task.id }, spent);
  // What a run spends within its own budget changes nothing for any other task.
  const concernsOthers =
    task.payerId || task.paysForOthers
      ? fallsShort(leftInTask(ctx, task)) || sharedBudgetsOf(ctx, task).some(({ left }) => fallsShort(left))
      : false;
  if (concernsOthers || task.status !== 'in_progress') touchBudgetSharers(ctx, task);
}

function addToDailyTotals({ db }: Context, entry: LedgerRow): void {
  const values = {
    ...entry,
    teamId: entry.teamId ?? '',
    projectId: entry.projectId ?? '',
    clientId: entry.clientId ?? '',
    workflowId: entry.workflowId ?? '',
    name: entry.name ?? '',
    estimatedMicros: entry.estimated ? entry.micros : 0,
  };
  insertRow(db, dailyTotals, values, ADD_TO_SUMS);
}
