import { DurableObject } from 'cloudflare:workers';
import type { RawInput } from '@company-agents/shared/api/request';
import type { RouteServedBy } from '@company-agents/shared/api/routes';
import type { Manifest } from '@company-agents/shared/contract/backups';
import { ApiError } from '@company-agents/shared/errors';
import { VERSION } from '@company-agents/shared/version';
import { CLOSE_CODES, type LinkCall, type PlaneFrame } from '@company-agents/shared/wire/frames';
import { handlers } from '../api/handlers.ts';
import { type Changes, foundWith } from '../api/imports.ts';
import type { NewCompany } from '../api/profile.ts';
import { foundCompany } from '../api/profile.ts';
import { readFrame, receiveFrame } from '../flows/leases/frames.ts';
import type { Seats } from '../flows/leases/seats.ts';
import { restoreCompany, type StagedPart, stagePart } from '../flows/restore.ts';
import { followRoster, type RosterEntry } from '../flows/roster.ts';
import { type Answer, type Arrival, WebhookReceiver } from '../flows/triggers/webhooks.ts';
import { type Caller, SYSTEM } from '../kernel/actors.ts';
import { headOf } from '../kernel/audit.ts';
import type { Context } from '../kernel/context.ts';
import { actorFor } from '../policy/callers.ts';
import { describeCompany, leaseTtlMs } from '../store/profile.ts';
import { Engine } from './engine.ts';
import { type Forwarded, readForwarded } from './forwarded.ts';
import { admitLinkCall } from './link-calls.ts';
import { type HostVariables, planOf } from './plan.ts';
import { type Attempt, once } from './receipts.ts';
import { CALLER_HEADER, type Reply, refusalOf, unwrap } from './reply.ts';

/** A live runner pings at least twice in this time. */
const LONGEST_QUIET_MS = 60_000;
/** The newest change of the roster that was followed. It is in no backup, since a restore starts a new roster. */
const FOLLOWED_REVISION = 'roster-revision';

/**
 * One company. This class only connects the platform to the rules, which live in the earlier layers.
 * During a deploy the previous release's Worker may call it, so a method can gain only optional arguments.
 */
export class Company extends DurableObject<HostVariables> {
  readonly #engine: Engine;
  readonly #receiver = new WebhookReceiver((rule) => this.#engine.command(SYSTEM, rule));

  constructor(state: DurableObjectState, env: HostVariables) {
    super(state, env);
    this.#engine = new Engine(state, planOf(env));
    state.blockConcurrencyWhile(() => this.#engine.open());
  }

  /** An HTTP request. Its body is checked here, where there are 30 s of CPU and not the Worker's 10 ms. */
  async serve(request: Forwarded, attempt?: Attempt): Promise<Reply> {
    const { name, caller } = request;
    this.#engine.quotaUse?.countRequests(1);
    try {
      const input = await readForwarded(request);
      if (name !== 'imports.found') return this.call(name, caller, input, attempt);
      const changes = input.body as Changes & { company: NewCompany };
      return await this.found(caller, changes.company, changes, attempt);
    } catch (error) {
      return refusalOf(error);
    }
  }

  call(name: RouteServedBy<'company'>, caller: Caller, input: RawInput, attempt?: Attempt): Reply {
    const handler = handlers[name] as (ctx: Context, input: RawInput) => unknown;
    return this.#reply(caller, (ctx) => handler(ctx, input), attempt);
  }

  async found(caller: Caller, company: NewCompany, changes?: Changes, attempt?: Attempt): Promise<Reply> {
    if (company.id !== caller.companyId)
      return refusalOf(new ApiError('invalid_request', 'The header and the body name different companies.'));
    if (this.#engine.erased) await this.#reopen();
    const rule = (ctx: Context) => (changes ? foundWith(ctx, company, changes) : foundCompany(ctx, company));
    return this.#reply(caller, rule, attempt);
  }

  async stage(part: StagedPart): Promise<void> {
    if (this.#engine.erased) await this.#reopen();
    stagePart(this.#engine.db, part);
  }

  restore(caller: Caller, manifest: Manifest, attempt?: Attempt): Reply {
    return this.#reply(caller, (ctx) => restoreCompany(ctx, manifest), attempt);
  }

  describe() {
    return this.#engine.erased ? undefined : describeCompany(this.#engine.db);
  }

  measure() {
    const today = this.#engine.quotaUse?.today(Date.now()) ?? [];
    return { objectVersion: VERSION, storedBytes: this.ctx.storage.sql.databaseSize, today };
  }

  erase(): Promise<void> {
    return this.#engine.erase();
  }

  /** Applies the directory's roster. Sockets close first, so freed work is not granted back to them. */
  reseat(caller: Caller, seats: Seats, entry?: RosterEntry, attempt?: Attempt): Reply {
    const { kv } = this.ctx.storage;
    const revision = entry?.revision;
    if (revision && revision <= (kv.get<number>(FOLLOWED_REVISION) ?? 0)) return { json: 'null' };
    for (const socket of this.#engine.sockets.outdated(seats)) {
      this.#engine.drop(socket, CLOSE_CODES.reseated, 'its role changed, or it was removed');
    }
    const rule = (ctx: Context) => {
      followRoster(ctx, seats, entry);
      if (revision) kv.put(FOLLOWED_REVISION, revision);
      return null;
    };
    return this.#reply(caller, rule, attempt);
  }

  receive(delivery: Arrival): Promise<Answer> {
    this.#engine.quotaUse?.countRequests(1);
    return this.#receiver.receive(delivery);
  }

  override fetch(request: Request): Response {
    const engine = this.#engine;
    if (!this.describe()) return new ApiError('not_found', 'There is no such company.').toResponse();
    engine.quotaUse?.countRequests(1);
    const caller = JSON.parse(request.headers.get(CALLER_HEADER) ?? '');
    const process = new URL(request.url).searchParams.get('process')?.slice(0, 36) ?? null;
    const quietMs = Math.min(engine.command(SYSTEM, leaseTtlMs) / 2, LONGEST_QUIET_MS);
    return engine.sockets.accept(caller, process, quietMs);
  }

  override webSocketMessage(socket: WebSocket, message: string | ArrayBuffer): void {
    const engine = this.#engine;
    const peer = engine.sockets.heardFrom(socket);
    if (!peer) return;
    engine.quotaUse?.countRequests(1 / 20);
    try {
      const frame = readFrame(message);
      engine.sockets.note(socket, frame);
      if (frame.type === 'calls') this.#answer(socket, peer, frame.calls);
      else engine.command({ type: 'runner', id: peer.deviceId }, (ctx) => receiveFrame(ctx, peer, frame));
      if (frame.type === 'hello') this.ctx.waitUntil(engine.restoreAlarm());
    } catch (error) {
      // The runner reconnects and sends again whatever was not acknowledged.
      if (engine.closeIfQuotaSpent(error)) return;
      if (!(error instanceof ApiError)) console.error(error);
      engine.drop(socket, CLOSE_CODES.badFrame, error instanceof ApiError ? error.message : 'internal error');
    }
  }

  override webSocketClose(socket: WebSocket): void {
    this.#engine.drop(socket, 1000, 'closed');
  }

  override webSocketError(socket: WebSocket): void {
    this.#engine.drop(socket, 1011, 'socket error');
  }

  override alarm(): void {
    this.#engine.quotaUse?.countRequests(1);
    this.#engine.fireAlarm();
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
    const auditHead = headOf(this.#engine.db);
    socket.send(JSON.stringify({ type: 'answers', answers, auditHead } satisfies PlaneFrame));
  }

  #reply(caller: Caller, rule: (ctx: Context) => unknown, attempt?: Attempt): Reply {
    const engine = this.#engine;
    try {
      const actor = engine.erased ? SYSTEM : actorFor(engine.db, caller);
      const json = engine.command(actor, (ctx) =>
        attempt ? once(ctx, attempt, rule) : JSON.stringify(rule(ctx)),
      );
      return { json, head: headOf(engine.db) };
    } catch (error) {
      return refusalOf(error);
    }
  }

  /** A deleted company's id can be used again, as by a restore. */
  #reopen(): Promise<void> {
    return this.ctx.blockConcurrencyWhile(() => this.#engine.open());
  }
}
