import type { Charge } from '@company-agents/shared/contract/costs';
import { addUsage, NO_USAGE, totalTokens } from '@company-agents/shared/money/usage';
import { saveCap } from '../../changes/caps.ts';
import { audit } from '../../kernel/audit.ts';
import type { Context } from '../../kernel/context.ts';
import { periodOf } from '../../kernel/periods.ts';
import { findById, getById } from '../../kernel/records.ts';
import { insertRow, updateRow } from '../../kernel/statements.ts';
import { type Payers, scopeIdsOf } from '../../policy/funding.ts';
import { leftInTask, sharedBudgetsOf } from '../../policy/task-budgets.ts';
import { capsFor, fallsShort } from '../../store/caps.ts';
import { type Item, idInRow, packItems, recentItemIds } from '../../store/ledger.ts';
import { profileOf } from '../../store/profile.ts';
import { getRun, writeRun } from '../../store/runs.ts';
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

/** Books one cost. It returns nothing if the id was booked before. */
export function book(ctx: Context, booking: Booking): LedgerRow | undefined {
  const audited = () => auditCost(ctx, booking, booking.id);
  return writeRow(ctx, booking, [itemOf(booking)], audited);
}

/**
 * Books the costs that runs report in one frame, with one row and one update of each total for all that are alike.
 * Nothing may read those totals before `flush`.
 */
export class CostBatch {
  readonly #rows = new Map<string, { ctx: Context; first: Booking; items: Item[] }>();
  readonly #knownIds = new Map<string, Set<string>>();

  add(ctx: Context, booking: Booking & { taskId: string; run: RunRow }): void {
    const { id, taskId, run, charge } = booking;
    const known = this.#knownIds.get(taskId) ?? new Set(recentItemIds(ctx.db, taskId));
    this.#knownIds.set(taskId, known);
    if (known.has(id) || findById(ctx.db, ledger, id)) return;
    known.add(id);
    const { micros: _, usage: __, ...likeness } = charge;
    const key = JSON.stringify([run.id, likeness]);
    const row = this.#rows.get(key) ?? { ctx, first: booking, items: [] };
    this.#rows.set(key, row);
    auditCost(ctx, booking, idInRow(row.first.id, row.items.length));
    row.items.push(itemOf(booking));
  }

  flush(): void {
    for (const { ctx, first, items } of this.#rows.values())
      writeRow(ctx, { ...first, run: first.run && getRun(ctx.db, first.run.id) }, items);
    this.#rows.clear();
  }
}

const itemOf = ({ id, occurredAt, charge }: Booking): Item => ({
  id,
  occurredAt,
  micros: charge.micros,
  ...charge.usage,
});

function auditCost(ctx: Context, { taskId, charge }: Booking, id: string): void {
  audit(ctx, 'cost.booked', id, { taskId, micros: charge.micros, tokens: totalTokens(charge.usage) });
}

/**
 * The one way money is spent: a ledger row and every total it belongs to. A cost counts in the window
 * in which it is booked, so no date that a sender claims can move it out from under a cap.
 */
function writeRow(
  ctx: Context,
  { charge, payers, run, ...booking }: Booking,
  items: Item[],
  onInserted?: () => void,
): LedgerRow | undefined {
  const { db, now } = ctx;
  const { agentId, teamId, projectId, clientId, workflowId } = payers;
  const day = periodOf('day', now, profileOf(ctx).timezone);
  const attribution = { agentId, teamId, projectId, clientId, workflowId, runId: run?.id };
  const micros = items.reduce((sum, item) => sum + item.micros, 0);
  const sums = { micros, ...items.reduce(addUsage, NO_USAGE), items: items[1] ? packItems(items) : null };
  const row = { ...booking, ...attribution, ...charge, ...sums, day, createdAt: now };
  if (!insertRow(db, ledger, row, 'do nothing')) return undefined;
  onInserted?.();

  const entry = getById(db, ledger, booking.id, 'cost');
  const tokens = totalTokens(entry);
  addToDailyTotals(ctx, entry);
  if (run) writeRun(ctx, run.id, { spentMicros: run.spentMicros + micros, ...addUsage(run, entry) });
  if (entry.taskId) addToTask(ctx, getTask(db, entry.taskId), micros, tokens);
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
