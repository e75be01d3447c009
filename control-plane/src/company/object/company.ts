import { DurableObject } from 'cloudflare:workers';
import type { RawInput } from '@company-agents/shared/api/request';
import type { RouteServedBy } from '@company-agents/shared/api/routes';
import type { Manifest } from '@company-agents/shared/contract/backups';
import { ApiError } from '@company-agents/shared/errors';
import { CLOSE_CODES, type LinkCall, type PlaneFrame } from '@company-agents/shared/wire/frames';
import { drizzle } from 'drizzle-orm/durable-sqlite';
import { migrate } from 'drizzle-orm/durable-sqlite/migrator';
import migrations from '../../../../migrations/company/migrations.js';
import { handlers } from '../api/handlers.ts';
import { type Changes, foundWith } from '../api/imports.ts';
import type { NewCompany } from '../api/profile.ts';
import { foundCompany } from '../api/profile.ts';
import { markDisconnected } from '../changes/runners.ts';
import { readFrame, receiveFrame } from '../flows/leases/frames.ts';
import type { Seats } from '../flows/leases/seats.ts';
import { restoreCompany, type StagedPart, stagePart } from '../flows/restore.ts';
import { followRoster, type RosterEntry } from '../flows/roster.ts';
import { type Answer, type Arrival, WebhookReceiver } from '../flows/triggers/webhooks.ts';
import type { Actor, Caller } from '../kernel/actors.ts';
import { SYSTEM } from '../kernel/actors.ts';
import { headOf } from '../kernel/audit.ts';
import type { Context, Database } from '../kernel/context.ts';
import { actorFor } from '../policy/callers.ts';
import { MIGRATIONS } from '../store/dump.ts';
import { describeCompany, leaseTtlMs } from '../store/profile.ts';
import { touchWaitingTasks } from '../store/tasks.ts';
import { runCommand } from './command.ts';
import { DEADLINES } from './deadlines.ts';
import { admitLinkCall } from './link-calls.ts';
import type { Reply } from './reply.ts';
import { CALLER_HEADER, unwrap } from './reply.ts';
import { Sockets } from './sockets.ts';

const ALARM_RETRY_MS = 5000;
/** A live runner pings at least twice in this time. */
const LONGEST_QUIET_MS = 60_000;

/** One company. This class only connects the platform to the rules, which live in the earlier layers. */
export class Company extends DurableObject<unknown> {
  readonly #db: Database;
  readonly #sockets: Sockets;
  readonly #receiver = new WebhookReceiver((rule) => this.#command(SYSTEM, rule));
  #alarmAt = Number.POSITIVE_INFINITY;

  constructor(state: DurableObjectState, env: unknown) {
    super(state, env);
    this.#db = drizzle(state.storage, { casing: 'snake_case' });
    this.#sockets = new Sockets(state);
    state.blockConcurrencyWhile(async () => {
      await migrate(this.#db, migrations);
      this.#alarmAt = (await state.storage.getAlarm()) ?? Number.POSITIVE_INFINITY;
      // A new release may derive a task's state differently, so the stored answers are worked out again once.
      if (state.storage.kv.get('reconciled') === MIGRATIONS.length) return;
      if (describeCompany(this.#db)) this.#command(SYSTEM, touchWaitingTasks);
      state.storage.kv.put('reconciled', MIGRATIONS.length);
    });
  }

  found(caller: Caller, company: NewCompany, changes?: Changes): Reply {
    return this.#reply(caller, (ctx) =>
      changes ? foundWith(ctx, company, changes) : foundCompany(ctx, company),
    );
  }

  stage(part: StagedPart): void {
    stagePart(this.#db, part);
  }

  restore(caller: Caller, manifest: Manifest): Reply {
    return this.#reply(caller, (ctx) => restoreCompany(ctx, manifest));
  }

  describe() {
    return describeCompany(this.#db);
  }

  call(name: RouteServedBy<'company'>, caller: Caller, input: RawInput): Reply {
    const handler = handlers[name] as (ctx: Context, input: RawInput) => unknown;
    return this.#reply(caller, (ctx) => handler(ctx, input));
  }

  /** Applies the directory's roster. Sockets close first, so freed work is not granted back to them. */
  reseat(caller: Caller, seats: Seats, entry?: RosterEntry): Reply {
    for (const socket of this.#sockets.outdated(seats)) {
      this.#drop(socket, CLOSE_CODES.reseated, 'its role changed, or it was removed');
    }
    return this.#reply(caller, (ctx) => followRoster(ctx, seats, entry) ?? null);
  }

  receive(delivery: Arrival): Promise<Answer> {
    return this.#receiver.receive(delivery);
  }

  override fetch(request: Request): Response {
    const caller = JSON.parse(request.headers.get(CALLER_HEADER) ?? '');
    const process = new URL(request.url).searchParams.get('process')?.slice(0, 36) ?? null;
    const quietMs = Math.min(this.#command(SYSTEM, leaseTtlMs) / 2, LONGEST_QUIET_MS);
    return this.#sockets.accept(caller, process, quietMs);
  }

  override webSocketMessage(socket: WebSocket, message: string | ArrayBuffer): void {
    const peer = this.#sockets.heardFrom(socket);
    if (!peer) return;
    try {
      const frame = readFrame(message);
      this.#sockets.note(socket, frame);
      if (frame.type === 'calls') this.#answer(socket, peer, frame.calls);
      else this.#command({ type: 'runner', id: peer.deviceId }, (ctx) => receiveFrame(ctx, peer, frame));
    } catch (error) {
      if (!(error instanceof ApiError)) console.error(error);
      // The runner reconnects and sends again whatever was not acknowledged.
      this.#drop(socket, CLOSE_CODES.badFrame, error instanceof ApiError ? error.message : 'internal error');
    }
  }

  override webSocketClose(socket: WebSocket): void {
    this.#drop(socket, 1000, 'closed');
  }

  override webSocketError(socket: WebSocket): void {
    this.#drop(socket, 1011, 'socket error');
  }

  override alarm(): void {
    this.#alarmAt = Number.POSITIVE_INFINITY;
    for (const deadline of DEADLINES) {
      try {
        this.#command(SYSTEM, deadline);
      } catch (error) {
        // The platform stops after six retries, and one failing deadline must not block the others.
        console.error(error);
        this.#arm(Date.now() + ALARM_RETRY_MS);
      }
    }
  }

  #answer(socket: WebSocket, peer: Caller, calls: LinkCall[]): void {
    const answers = calls.map((call) => {
      try {
        const { name, caller, input } = admitLinkCall(peer, call);
        return { id: call.id, json: unwrap(this.call(name, caller, input)) };
      } catch (error) {
        if (error instanceof ApiError) return { id: call.id, ...error.toJSON() };
        throw error;
      }
    });
    socket.send(
      JSON.stringify({ type: 'answers', answers, auditHead: headOf(this.#db) } satisfies PlaneFrame),
    );
  }

  #drop(socket: WebSocket, code: number, reason: string): void {
    const runnerId = this.#sockets.close(socket, code, reason);
    if (runnerId) this.#command(SYSTEM, (ctx) => markDisconnected(ctx, runnerId, ctx.now));
  }

  #reply(caller: Caller, rule: (ctx: Context) => unknown): Reply {
    try {
      return {
        json: JSON.stringify(this.#command(actorFor(this.#db, caller), rule)),
        head: headOf(this.#db),
      };
    } catch (error) {
      if (error instanceof ApiError) return { refusal: error.toJSON() };
      throw error;
    }
  }

  #command<Result>(actor: Actor, rule: (ctx: Context) => Result): Result {
    const { result, effects } = runCommand(
      { db: this.#db, now: Date.now(), actor, presence: this.#sockets },
      rule,
    );
    this.#arm(effects.alarmAt);
    // The platform holds these frames back until the transaction is on disk.
    this.#sockets.deliver(effects);
    for (const request of effects.requests)
      this.ctx.waitUntil(request().then((next) => this.#command(SYSTEM, next)));
    return result;
  }

  #arm(time: number): void {
    if (time >= this.#alarmAt) return;
    this.#alarmAt = time;
    void this.ctx.storage.setAlarm(time);
  }
}
