import type { CapKey } from '@company-agents/shared/contract/budgets';
import { isCeo } from '@company-agents/shared/contract/imports';
import { needsTrust } from '@company-agents/shared/contract/trust';
import { ApiError } from '@company-agents/shared/errors';
import { centsToMicros } from '@company-agents/shared/money/amounts';
import type { Context } from '../kernel/context.ts';
import type { NewAgent } from '../store/agents.ts';
import { chainOfCommand, getAgent } from '../store/agents.ts';
import { findCap } from '../store/caps.ts';
import type { AgentRow } from '../store/tables/org.ts';

const denied = (message: string) => new ApiError('permission_denied', message);

function isAbove({ db }: Context, manager: AgentRow, agentId: string): boolean {
  return chainOfCommand(db, getAgent(db, agentId)).some(({ id }) => id === manager.id);
}

/** An agent hires only with `canHireDirect`, only below itself, and never anyone with more rights than it has. */
export function checkMayHire(ctx: Context, hire: NewAgent): void {
  if (ctx.actor.type !== 'agent') return;
  const manager = getAgent(ctx.db, ctx.actor.id);
  if (!manager.permissions.canHireDirect)
    throw denied('This agent may not hire. Request a hire_agent approval instead.');
  if (!hire.reportsTo || (hire.reportsTo !== manager.id && !isAbove(ctx, manager, hire.reportsTo))) {
    throw denied('reportsTo: an agent can hire only below itself.');
  }
  if (hire.teamId !== manager.teamId) throw denied('teamId: an agent can hire only into its own team.');
  if (isCeo(hire)) throw denied('role: only a person can hire a CEO.');
  // A command of its own runs only where a machine's owner has approved it.
  if (hire.adapterType !== manager.adapterType && !needsTrust(hire.adapterType))
    throw denied(
      'adapterType: an agent can hire only on its own adapter, or with a command for a person to approve.',
    );
  const held: Record<string, boolean> = manager.permissions;
  const excess = Object.entries(hire.permissions).find(([name, granted]) => granted && !held[name]);
  if (excess) throw denied(`permissions: an agent cannot give ${excess[0]}, which it lacks itself.`);
  if (
    hire.runtimeConfig.schedule.enabled ||
    (hire.taskBudgetUsd ?? hire.taskBudgetTokens ?? hire.loopBudget) !== null
  ) {
    throw denied('Only a person can give a new agent a heartbeat, a task budget or a loop budget.');
  }
  checkWithinOwnCap(ctx, manager, 'month', { micros: centsToMicros(hire.budgetMonthlyCents) || null });
}

export function mayHire(ctx: Context, hire: NewAgent): boolean {
  try {
    checkMayHire(ctx, hire);
    return true;
  } catch (error) {
    if (error instanceof ApiError) return false;
    throw error;
  }
}

/** An agent sets only a subordinate's cap, only with `canSetSubordinateBudgets`, and no higher than its own. */
export function checkMaySetCap(
  ctx: Context,
  key: CapKey,
  to: { micros?: number | null; tokens?: number | null },
): void {
  if (ctx.actor.type !== 'agent') return;
  const manager = getAgent(ctx.db, ctx.actor.id);
  if (
    !manager.permissions.canSetSubordinateBudgets ||
    key.scope !== 'agent' ||
    !isAbove(ctx, manager, key.scopeId)
  ) {
    throw denied(
      'An agent can set only the budgets of agents below it, and needs canSetSubordinateBudgets for that.',
    );
  }
  checkWithinOwnCap(ctx, manager, key.window, to);
}

function checkWithinOwnCap(
  ctx: Context,
  manager: AgentRow,
  window: CapKey['window'],
  to: { micros?: number | null; tokens?: number | null },
) {
  const own = findCap(ctx, manager.id, window);
  const exceeds = (wanted: number | null | undefined, cap: number | null | undefined) =>
    wanted !== undefined && (wanted ?? Number.POSITIVE_INFINITY) > (cap ?? Number.POSITIVE_INFINITY);
  if (exceeds(to.micros, own?.capMicros) || exceeds(to.tokens, own?.capTokens)) {
    throw denied(`An agent cannot give another a larger ${window} budget than its own.`);
  }
}

/** The company's own cap bounds every operator, so only an owner changes it or tops it up. */
export function checkMayChangeCap({ actor }: Context, { scope }: CapKey): void {
  if (scope !== 'company' || actor.type === 'system' || (actor.type === 'member' && actor.role === 'owner'))
    return;
  throw denied("Only an owner can change the company's budget.");
}
