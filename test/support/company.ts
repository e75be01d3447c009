import { runInDurableObject } from 'cloudflare:test';
import { env } from 'cloudflare:workers';
import { drizzle } from 'drizzle-orm/durable-sqlite';
import { handlers } from '../../control-plane/src/company/api/handlers.ts';
import { foundCompany } from '../../control-plane/src/company/api/profile.ts';
import { markDisconnected } from '../../control-plane/src/company/changes/runners.ts';
import { readFrame, receiveFrame } from '../../control-plane/src/company/flows/leases/frames.ts';
import { SYSTEM } from '../../control-plane/src/company/kernel/actors.ts';
import { runCommand } from '../../control-plane/src/company/object/command.ts';
import { DEADLINES } from '../../control-plane/src/company/object/deadlines.ts';
import { actorFor } from '../../control-plane/src/company/policy/callers.ts';
import { routes } from '../../shared/src/api/routes.ts';
import { Cipher, newKey } from '../../shared/src/sealing/cipher.ts';
import { openFields, sealFields } from '../../shared/src/sealing/fields.ts';
import { runEvent } from '../../shared/src/wire/events.ts';

/** Runs `scenario` on a new company, inside a real object, with a clock that the test moves. */
export function withCompany(fields, scenario) {
  const id = crypto.randomUUID();
  return runInDurableObject(env.COMPANY.getByName(id), async (_, state) => {
    const company = new TestCompany(id, state.storage);
    const { body } = routes['companies.create'];
    const { now = company.now, ...given } = fields;
    company.now = now;
    const sealed = await sealFields(company.cipher, body, body.parse({ id, name: 'Acme', ...given }));
    company.command((ctx) => foundCompany(ctx, sealed));
    return scenario(company);
  });
}

/** The real rules on real storage. Only time and the sockets are in the test's hands. */
export class TestCompany {
  now = Date.parse('2026-03-10T12:00:00Z');
  alarmAt = Number.POSITIVE_INFINITY;
  /** Every frame sent, as `{ runnerId, frame }`. */
  frames = [];
  /** Connected runners, by id: when each was last heard from, or `true` while it keeps pinging. */
  contact = new Map();
  #seq = 0;

  constructor(id, storage) {
    this.id = id;
    this.sql = storage.sql;
    this.db = drizzle(storage, { casing: 'snake_case' });
    this.cipher = new Cipher(id, [{ epoch: 1, key: newKey() }]);
    this.owner = {
      companyId: id,
      memberId: crypto.randomUUID(),
      deviceId: crypto.randomUUID(),
      role: 'owner',
    };
  }

  command(rule, actor = SYSTEM) {
    const presence = {
      online: () => [...this.contact.keys()],
      lastContact: (id) => (this.contact.get(id) === true ? this.now : this.contact.get(id)),
    };
    const { result, effects } = runCommand({ db: this.db, now: this.now, actor, presence }, rule);
    this.frames.push(...effects.frames);
    this.alarmAt = Math.min(this.alarmAt, effects.alarmAt);
    for (const id of effects.silentRunners) this.contact.delete(id);
    return result;
  }

  /** Calls a route in plaintext: as the owner, as the agent of `run`, or with an `{ agentKey }` in its place. */
  async call(name, { query = {}, body = {}, ...given } = {}, run = undefined) {
    const route = routes[name];
    const params = { companyId: this.id, ...given };
    const sealed = route.body && (await sealFields(this.cipher, route.body, route.body.parse(body), params));
    const caller = run?.id
      ? { ...this.owner, deviceId: run.runnerId, run: `${run.id}.${run.fencingToken}` }
      : { ...this.owner, ...run };
    const input = { params, query: route.query?.parse(query), body: sealed };
    const result = this.command((ctx) => handlers[name](ctx, input), actorFor(this.db, caller));
    return openFields(this.cipher, route.response, result, params);
  }

  hire = (body = {}) =>
    this.call('agents.create', { body: { name: 'Worker', adapterType: 'script', ...body } });
  assign = (agent, body = {}) =>
    this.call('tasks.create', { body: { title: 'A task', assigneeAgentId: agent.id, ...body } });
  task = ({ id }) => this.call('tasks.get', { taskId: id });
  running = () => this.call('runs.list', { query: { status: 'running' } });
  runOf = async (task) => this.call('runs.get', { runId: (await this.task(task)).lastRunId });

  /** Connects a runner, new or known, and answers with its id. */
  connect({ id = crypto.randomUUID(), held = [], ...offer } = {}) {
    this.contact.set(id, true);
    const whole = {
      name: 'laptop',
      version: '0',
      adapters: ['script'],
      labels: [],
      slots: 4,
      takesAttachments: true,
      ...offer,
    };
    this.send(id, { type: 'hello', offer: whole, heldRunIds: held });
    return id;
  }

  disconnect(id) {
    this.contact.delete(id);
    this.command((ctx) => markDisconnected(ctx, id, ctx.now));
  }

  send(deviceId, frame, seat = this.owner) {
    const read = readFrame(JSON.stringify(frame));
    this.command((ctx) => receiveFrame(ctx, { ...seat, deviceId }, read), {
      type: 'runner',
      id: deviceId,
    });
  }

  /** Sends one event of a run, and answers with its refusal, if any. */
  async report({ id: runId, taskId, runnerId, fencingToken }, report) {
    const event = await sealFields(this.cipher, runEvent, {
      runId,
      taskId,
      fencingToken,
      at: this.now,
      ...report,
    });
    this.send(runnerId, { type: 'events', events: [{ seq: ++this.#seq, event }] });
    return this.frames.findLast(({ frame }) => frame.type === 'ack').frame.refused[0];
  }

  spend(run, micros, inputTokens = 0) {
    const charge = { kind: 'model', name: 'model', micros, usage: { inputTokens } };
    return this.report(run, { type: 'cost', id: crypto.randomUUID(), charge });
  }

  end = (run, outcome, more) => this.report(run, { type: 'ended', outcome, ...more });

  /** Moves the clock, firing the alarm whenever it was set for. */
  advance(ms) {
    const target = this.now + ms;
    while (this.alarmAt <= target) {
      [this.now, this.alarmAt] = [Math.max(this.now, this.alarmAt), Number.POSITIVE_INFINITY];
      for (const deadline of DEADLINES) this.command(deadline);
    }
    this.now = target;
  }
}
