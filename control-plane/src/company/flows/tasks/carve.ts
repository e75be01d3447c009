import { sendEnvelope } from '../../changes/runs.ts';
import type { Context } from '../../kernel/context.ts';
import type { Allowance } from '../../policy/task-budgets.ts';
import { leftForAuthor, reservedBy } from '../../policy/task-budgets.ts';
import type { Amounts } from '../../store/caps.ts';
import { getRun, writeRun } from '../../store/runs.ts';
import { touchBudgetSharers } from '../../store/subtasks.ts';
import type { AgentRow } from '../../store/tables/org.ts';
import type { TaskRow } from '../../store/tables/tasks.ts';
import type { TaskColumns } from '../../store/tasks.ts';
import { writeTask } from '../../store/tasks.ts';

/** With no amount named, a task gets this share of what its payer has left, so that there is room for more. */
const DEFAULT_SHARE = 1 / 3;

const runOf = ({ db }: Context, task: TaskRow) =>
  task.activeRunId && !task.stage ? getRun(db, task.activeRunId) : undefined;

/** What a task can hand to another: the rest of its envelope while it runs, and otherwise of its budget. */
export function leftToGive(ctx: Context, payer: TaskRow): Amounts {
  const run = runOf(ctx, payer);
  if (!run) return leftForAuthor(ctx, payer);
  const { micros, tokens } = reservedBy(run);
  return { micros, tokens: run.envelopeTokens === null ? Number.POSITIVE_INFINITY : tokens };
}

/** `standard` is the assignee's usual task budget, which the share never exceeds. */
export function defaultShare(left: Amounts, standard: Allowance): Allowance {
  const share = (available: number, most: number | null) =>
    Math.max(0, Math.min(Math.floor(available * DEFAULT_SHARE), most ?? available));
  return {
    micros: share(left.micros, standard.micros),
    tokens: Number.isFinite(left.tokens) ? share(left.tokens, standard.tokens) : null,
  };
}

/** Takes a budget out of its payer's, and returns the columns of the task that is to have it. */
export function carve(
  ctx: Context,
  payer: TaskRow,
  asker: AgentRow,
  { micros, tokens }: Allowance,
): TaskColumns {
  const run = runOf(ctx, payer);
  if (run) {
    const envelopeTokens = run.envelopeTokens === null ? null : run.envelopeTokens - (tokens ?? 0);
    const smaller = { envelopeMicros: run.envelopeMicros - micros, envelopeTokens };
    writeRun(ctx, run.id, smaller);
    sendEnvelope(ctx, { ...run, ...smaller });
  }
  writeTask(ctx, payer.id, { paysForOthers: true });
  touchBudgetSharers(ctx, payer);
  return {
    payerId: payer.id,
    budgetMicros: micros,
    budgetTokens: tokens,
    costOwnerTeamId: payer.costOwnerTeamId ?? asker.teamId,
  };
}
