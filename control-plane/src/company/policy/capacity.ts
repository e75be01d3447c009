import type { Context } from '../kernel/context.ts';
import { getAgent } from '../store/agents.ts';
import { leaseTtlMs } from '../store/profile.ts';
import { connectedRunners } from '../store/runners.ts';
import { activeRuns } from '../store/runs.ts';
import type { RunnerRow, RunRow } from '../store/tables/leases.ts';
import { runners } from '../store/tables/leases.ts';
import type { AgentRow } from '../store/tables/org.ts';

/** The active runs and the online machines, read once so that many tasks can be checked against them. */
export class CapacitySnapshot {
  readonly #ctx: Context;
  readonly #agents = new Map<string, AgentRow>();
  readonly #load = new Map<string, number>();
  #offline: RunnerRow[] | undefined;
  readonly runs: RunRow[] = [];
  /** Connected, and heard from within a lease's lifetime. */
  readonly online: RunnerRow[] = [];
  /** Connected, but not heard from. */
  readonly silent: { id: string; lastContact: number }[] = [];

  constructor(ctx: Context) {
    this.#ctx = ctx;
    for (const run of activeRuns(ctx.db)) this.add(run);
    const greeted = new Set(ctx.presence.online());
    for (const runner of greeted.size ? connectedRunners(ctx.db) : []) {
      if (!greeted.has(runner.id) || ctx.effects.silentRunners.has(runner.id)) continue;
      const lastContact = ctx.presence.lastContact(runner.id) ?? 0;
      if (ctx.now - lastContact < leaseTtlMs(ctx)) this.online.push(runner);
      else this.silent.push({ id: runner.id, lastContact });
    }
  }

  add(run: RunRow): void {
    this.runs.push(run);
    for (const id of run.stage ? [run.runnerId] : [run.runnerId, run.agentId])
      this.#load.set(id, this.loadOf(id) + 1);
  }

  /** How many runs a runner or an agent has. */
  loadOf(id: string): number {
    return this.#load.get(id) ?? 0;
  }

  /** The machines that have connected before, and are not online now. */
  offline(): RunnerRow[] {
    this.#offline ??= this.#ctx.db
      .select()
      .from(runners)
      .all()
      .filter(({ id }) => !this.online.some((each) => each.id === id));
    return this.#offline;
  }

  freeSlots(runner: RunnerRow): number {
    return runner.offer.slots - this.loadOf(runner.id);
  }

  agent(id: string): AgentRow {
    const agent = this.#agents.get(id) ?? getAgent(this.#ctx.db, id);
    this.#agents.set(id, agent);
    return agent;
  }
}
