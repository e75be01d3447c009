import type { Charge } from '@company-agents/shared/contract/costs';
import { roleAllows } from '@company-agents/shared/contract/route';
import { ApiError } from '@company-agents/shared/errors';
import { NO_USAGE, totalTokens } from '@company-agents/shared/money/usage';
import { parse } from '@company-agents/shared/parse';
import { type Wire, wireSchema } from '@company-agents/shared/sealing/mark';
import { isRoutineEvent, runEvent } from '@company-agents/shared/wire/events';
import { addComment, callBoard } from '../../changes/comments.ts';
import type { Caller } from '../../kernel/actors.ts';
import { audit } from '../../kernel/audit.ts';
import type { Context } from '../../kernel/context.ts';
import { updateRow } from '../../kernel/statements.ts';
import { canResume } from '../../policy/resuming.ts';
import { reservedBy } from '../../policy/task-budgets.ts';
import { ReportBatch } from '../../store/reports.ts';
import { findRunner } from '../../store/runners.ts';
import { findRun, writeRun } from '../../store/runs.ts';
import { type RunRow, runners } from '../../store/tables/leases.ts';
import type { TaskRow } from '../../store/tables/tasks.ts';
import { getTask } from '../../store/tasks.ts';
import { CostBatch } from '../ledger/book.ts';
import { endRun } from './end-run.ts';

type Event = Wire<typeof runEvent>;
type Batch = { costs: CostBatch; reports: ReportBatch };
type Entry = { seq: number; event: unknown };

/** Applies a runner's numbered events exactly once: the number moves in the same transaction as they do. */
export function applyEvents(ctx: Context, caller: Caller, entries: Entry[]): void {
  const runnerId = caller.deviceId;
  const before = findRunner(ctx.db, runnerId)?.seq ?? 0;
  let applied = before;
  const fresh = entries.filter(({ seq }) => {
    const isNew = seq > applied;
    applied = Math.max(applied, seq);
    return isNew;
  });
  // A rule that refuses one event must not fail the frame: the runner would send it again for ever.
  const together = orRefusal(ctx, () => applyTogether(ctx, caller, fresh));
  const refused =
    together instanceof ApiError
      ? fresh.flatMap((entry) => {
          const alone = orRefusal(ctx, () => applyTogether(ctx, caller, [entry]));
          return alone instanceof ApiError ? [refusalOf(entry, alone)] : alone;
        })
      : together;
  if (applied > before) updateRow(ctx.db, runners, { id: runnerId }, { seq: applied });
  ctx.effects.send(runnerId, { type: 'ack', seq: applied, refused });
}

const refusalOf = ({ seq }: Entry, { code, message }: ApiError) => ({ seq, code, message });

/** Costs and reports that come together share their rows. It returns the events that were not accepted. */
function applyTogether(ctx: Context, caller: Caller, entries: Entry[]) {
  const refused = [];
  const batch = { costs: new CostBatch(), reports: new ReportBatch(ctx) };
  for (const entry of entries) {
    // What follows may depend on what has been spent.
    if (!isRoutineEvent(entry.event) || !roleAllows(caller.role, 'operator')) batch.costs.flush();
    const accepted = accept(ctx, caller, entry.event);
    if (accepted instanceof ApiError) refused.push(refusalOf(entry, accepted));
    else apply(ctx, accepted, batch);
  }
  batch.costs.flush();
  batch.reports.flush();
  return refused;
}

interface Accepted {
  event: Event;
  run: RunRow;
  task: TaskRow;
  /** False for a machine whose member has been made a viewer. */
  mayRun: boolean;
}

/** Every check comes before any change, so a refused event leaves no trace but its audit entry. */
function accept(ctx: Context, { deviceId: runnerId, role }: Caller, raw: unknown): Accepted | ApiError {
  let event: Event;
  try {
    event = parse(wireSchema(runEvent), raw, 'event');
  } catch (error) {
    if (error instanceof ApiError) return error;
    throw error;
  }
  const run = findRun(ctx.db, event.runId);
  if (run?.runnerId !== runnerId || run.taskId !== event.taskId) {
    return new ApiError('not_found', `This machine was never granted run ${event.runId}.`);
  }
  const task = getTask(ctx.db, run.taskId);
  const accepted = { event, run, task, mayRun: roleAllows(role, 'operator') };
  if (mayWrite(ctx, accepted)) return accepted;
  const { fencingToken } = event;
  audit(ctx, 'run.write_refused', run.id, { taskId: task.id, type: event.type, fencingToken });
  return new ApiError(
    'stale_lease',
    `Fencing token ${fencingToken} no longer holds the lease on task ${task.id}.`,
  );
}

function mayWrite({ db }: Context, { event, run, task, mayRun }: Accepted): boolean {
  // The money was spent and the tool was called, whoever holds the lease by now.
  if (event.type === 'cost' || event.type === 'metering' || event.type === 'tool_call') return true;
  if (!mayRun || event.fencingToken !== run.fencingToken) return false;
  if (run.status === 'running') return !run.stopping || event.type === 'ended';
  return canResume(db, run, task);
}

/** Undoes `work` if a rule refuses it half way. */
function orRefusal<Result>(ctx: Context, work: () => Result): Result | ApiError {
  const forgetEffects = ctx.effects.mark();
  try {
    return ctx.db.transaction(work);
  } catch (error) {
    if (!(error instanceof ApiError)) throw error;
    forgetEffects();
    return error;
  }
}

function apply(runnerContext: Context, { event, run, task, mayRun }: Accepted, batch: Batch): void {
  const ctx: Context = { ...runnerContext, actor: { type: 'agent', id: run.agentId, runId: run.id } };
  const { id: runId, taskId } = run;
  switch (event.type) {
    case 'progress':
    case 'cost_note':
      batch.reports.add(event);
      audit(ctx, `run.${event.type}`, runId, { taskId });
      break;
    case 'comment':
      addComment(event.byRunner ? runnerContext : ctx, task, event);
      if (event.forPeople) callBoard(ctx, taskId);
      break;
    case 'cost':
      batch.costs.add(ctx, {
        id: event.id,
        charge: mayRun ? event.charge : withinGrant(ctx, run, event.charge),
        payers: run,
        taskId,
        run,
        occurredAt: event.at,
      });
      break;
    case 'metering':
      writeRun(ctx, runId, { meteringReason: event.reason });
      break;
    case 'tool_call':
      audit(ctx, 'tool.called', runId, { taskId, tool: event.tool, ok: event.ok });
      break;
    case 'ended':
      // A machine that stopped a lapsed run only confirms what is already known.
      if (run.status === 'running' || event.outcome !== 'lease_expired') endRun(runnerContext, run, event);
      break;
    default:
      event satisfies never;
  }
}

/** A machine that may no longer run work is believed only up to what the run was granted. The rest is flagged. */
function withinGrant(ctx: Context, run: RunRow, charge: Charge): Charge {
  const left = reservedBy(run);
  const micros = Math.min(charge.micros, left.micros);
  const tokensFit =
    run.envelopeTokens === null
      ? micros === charge.micros && micros > 0
      : totalTokens(charge.usage) <= left.tokens;
  if (micros === charge.micros && tokensFit) return charge;
  writeRun(ctx, run.id, { flaggedMicros: run.flaggedMicros + charge.micros - micros, flaggedAt: ctx.now });
  audit(ctx, 'cost.flagged', run.id, {
    taskId: run.taskId,
    claimedMicros: charge.micros,
    bookedMicros: micros,
  });
  return { ...charge, micros, usage: tokensFit ? charge.usage : NO_USAGE };
}
