import { ApiError } from '@company-agents/shared/errors';
import { LIMITS } from '@company-agents/shared/limits';
import type { Plan } from '@company-agents/shared/quotas';
import { CLOSE_CODES, QUOTA_REASON } from '@company-agents/shared/wire/frames';
import { drizzle } from 'drizzle-orm/durable-sqlite';
import { markDisconnected } from '../changes/runners.ts';
import { type Actor, SYSTEM } from '../kernel/actors.ts';
import type { Context, Database } from '../kernel/context.ts';
import { MIGRATIONS, migrate } from '../store/dump.ts';
import { describeCompany } from '../store/profile.ts';
import { touchWaitingTasks } from '../store/tasks.ts';
import { Alarm } from './alarm.ts';
import { runCommand } from './command.ts';
import { DEADLINES } from './deadlines.ts';
import { spentQuota } from './platform-errors.ts';
import { QuotaUse } from './quota-use.ts';
import { Sockets } from './sockets.ts';

const ALARM_RETRY_MS = 5000;
const QUOTA_RETRY_MS = 60_000;

/** Runs commands on the object's storage, and carries out their effects on its alarm and sockets. */
export class Engine {
  readonly db: Database;
  readonly sockets: Sockets;
  readonly quotaUse: QuotaUse | undefined;
  readonly #state: DurableObjectState;
  readonly #alarm: Alarm;
  readonly #isBilled: boolean;
  /** The company was deleted, and its tables with it. */
  erased = false;

  constructor(state: DurableObjectState, plan: Plan | null) {
    this.#state = state;
    this.#isBilled = plan !== null;
    this.quotaUse = plan === 'free' ? new QuotaUse(state.storage) : undefined;
    const storage = this.quotaUse?.storage ?? state.storage;
    this.db = drizzle(storage, { casing: 'snake_case' });
    this.sockets = new Sockets(state);
    this.#alarm = new Alarm(storage);
  }

  /** Brings the tables up to date, and restores the alarm if it was lost. */
  async open(): Promise<void> {
    migrate(this.db.$client);
    this.erased = false;
    const exists = describeCompany(this.db);
    const { kv } = this.#state.storage;
    // A new release may derive a task's state differently, so the stored answers are worked out again once.
    if (kv.get('reconciled') !== MIGRATIONS.length) {
      await this.#alarm.load();
      if (exists) this.command(SYSTEM, touchWaitingTasks);
      kv.put('reconciled', MIGRATIONS.length);
    }
    if (exists) await this.restoreAlarm();
  }

  command<Result>(actor: Actor, rule: (ctx: Context) => Result): Result {
    if (this.erased) throw new ApiError('not_found', 'This company was deleted.');
    if (this.#alarm.isOverdue) this.fireAlarm();
    const now = Date.now();
    const { result, effects } = runCommand({ db: this.db, now, actor, presence: this.sockets }, rule);
    this.#alarm.arm(effects.alarmAt);
    for (const { frame } of this.#isBilled ? effects.frames : [])
      if (frame.type === 'welcome') frame.holdMs = Math.min(frame.leaseTtlMs, LIMITS.heldEventMs);
    // The platform holds these frames back until the transaction is on disk.
    this.sockets.deliver(effects);
    for (const request of effects.requests)
      this.#state.waitUntil(request().then((next) => this.erased || this.command(SYSTEM, next)));
    this.quotaUse?.save(now);
    return result;
  }

  /** The platform drops an alarm after six failed retries, so every deadline is worked out again. */
  async restoreAlarm(): Promise<void> {
    await this.#alarm.load();
    if (this.#alarm.isOverdue) this.#alarm.forget();
    this.#meetDeadlines();
  }

  fireAlarm(): void {
    this.#alarm.forget();
    this.#meetDeadlines();
  }

  drop(socket: WebSocket, code: number, reason: string): void {
    const runnerId = this.sockets.close(socket, code, reason);
    if (runnerId) this.command(SYSTEM, (ctx) => markDisconnected(ctx, runnerId, ctx.now));
  }

  /**
   * With a quota spent, not even the alarm can be set. So every machine is sent away with the cause, and their
   * attempts to reconnect wake the object once the quota is back. Returns whether that was the error.
   */
  closeIfQuotaSpent(error: unknown): boolean {
    const quota = spentQuota(error);
    if (quota) this.sockets.closeAll(CLOSE_CODES.quotaSpent, QUOTA_REASON + quota);
    return Boolean(quota);
  }

  async erase(): Promise<void> {
    this.sockets.closeAll(CLOSE_CODES.reseated, 'the company was deleted');
    await this.#state.storage.deleteAll();
    this.erased = true;
    this.#alarm.forget();
  }

  #meetDeadlines(): void {
    for (const deadline of this.erased ? [] : DEADLINES) {
      try {
        this.command(SYSTEM, deadline);
      } catch (error) {
        // One failing deadline must not block the others.
        const spent = this.closeIfQuotaSpent(error);
        if (!spent) console.error(error);
        this.#retryIn(spent ? QUOTA_RETRY_MS : ALARM_RETRY_MS);
      }
    }
  }

  #retryIn(ms: number): void {
    try {
      this.#alarm.arm(Date.now() + ms);
    } catch (error) {
      if (!spentQuota(error)) throw error;
    }
  }
}
