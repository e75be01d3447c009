import { routes } from '../../shared/src/api/routes.ts';
import { ApiError } from '../../shared/src/errors.ts';
import { actorFor, checkAgentMayCall, checkRole, DEADLINES, handlers } from './internals.ts';
import { Random } from './random.ts';
import { Tables } from './tables.ts';
import { toWire } from './wire.ts';

/** More alarms than this at one instant mean that a deadline keeps asking for a time that has passed. */
const MOST_ALARMS_AT_ONCE = 20;
const ROLL_BACK = Symbol('roll back');

/** A broken promise. `rule` is the same wherever it is broken, so that like failures are reported once. */
export class Violation extends Error {
  constructor(rule, detail = '') {
    super(`${rule} ${detail}`.trim());
    this.rule = rule;
  }
}

export const isPerson = (caller) => !caller.run && !caller.agentKey;

/** One history's company, with the people and machines around it and the invariants that watch it. */
export class World {
  machines = [];
  watchers = [];
  /** What was done, as `[who, what, input, result]`. It is put into words only if the history fails. */
  log = [];
  /** Whether anything has happened since the invariants last looked. */
  changed = false;
  backup;

  constructor(company) {
    this.company = company;
    this.tables = new Tables(company.sql);
    // Not a small seed: the first company's founding uses stream 0, and an agent would get a person's id.
    const ids = new Random(0x5eed_1e55);
    this.people = Object.fromEntries(
      ['owner', 'operator', 'viewer'].map((role) => [
        role,
        { name: role, role, companyId: company.id, memberId: ids.uuid(), deviceId: ids.uuid() },
      ]),
    );
  }

  /** Each step has streams of its own, so that dropping one step leaves the others much as they were. */
  reseed(seed) {
    this.random = new Random(seed);
    this.ids = new Random(~seed);
  }

  newId = () => this.ids.uuid();
  rows = (table) => this.tables.all(table);

  tell(event, ...details) {
    return this.watchers.map((watcher) => watcher[event]?.(...details));
  }

  /** Calls a route as the Worker would admit it. The answer is `{ result }` or `{ refusal }`. */
  call(caller, name, { body, query, ...params } = {}) {
    const route = routes[name];
    const input = {
      params: { companyId: this.company.id, ...params },
      query: route.query?.parse(query ?? {}),
      body: route.body && toWire(route.body, body ?? {}),
    };
    const entry = [caller.name, name, { ...params, ...body }];
    this.log.push(entry);
    const followUps = this.tell('onCall', { caller, name, params, body: input.body });
    const answer = {};
    try {
      checkAgentMayCall(route, caller);
      checkRole(route, caller.role);
      const actor = actorFor(this.company.db, caller);
      answer.result = this.company.command((ctx) => handlers[name](ctx, input), actor);
      this.#noteChange();
    } catch (error) {
      if (!(error instanceof ApiError)) throw error;
      answer.refusal = error.code;
      entry.push(`refused: ${error.code}`);
    }
    for (const followUp of followUps) followUp?.(answer);
    this.#deliver();
    return answer;
  }

  /** What the owner sees at a route that changes nothing. */
  read(name, { query = {}, ...params } = {}, caller = this.people.owner) {
    const input = {
      params: { companyId: this.company.id, ...params },
      query: routes[name].query?.parse(query),
    };
    const actor = actorFor(this.company.db, caller);
    return this.company.command((ctx) => handlers[name](ctx, input), actor);
  }

  inbox = () => this.read('inbox.list', { query: { limit: 500, failedWithinHours: 8760 } });

  /** Does something to the company that is no route, and passes on the frames that come of it. */
  change(action) {
    action(this.company);
    this.#noteChange();
    this.#deliver();
  }

  /** Moves the clock. An alarm that fell due on the way fires at the end, as it does after an outage. */
  jump(ms) {
    const { company } = this;
    company.now += ms;
    this.changed = true;
    for (let fired = 0; company.alarmAt <= company.now; fired++) {
      if (fired === MOST_ALARMS_AT_ONCE) throw new Violation('6: The alarm fires without end.');
      company.alarmAt = Number.POSITIVE_INFINITY;
      for (const deadline of DEADLINES) this.change(() => company.command(deadline));
    }
  }

  /** Runs `action` in a transaction that is then rolled back, and answers with what it answered. */
  rolledBack(action) {
    let answer = null;
    try {
      this.company.db.$client.transactionSync(() => {
        answer = action();
        throw ROLL_BACK;
      });
    } catch (error) {
      if (error !== ROLL_BACK) throw error;
    }
    return answer;
  }

  #noteChange() {
    this.tables.forget();
    this.changed = true;
  }

  /** Grants are judged first, while the tables still stand as the command left them. */
  #deliver() {
    const frames = this.company.frames.splice(0);
    for (const { frame } of frames) {
      if (frame.type === 'grant') {
        const { runId, taskId, agent, envelope } = frame.grant;
        this.log.push(['  company', 'grants', { runId, taskId, agent: agent.id, micros: envelope.micros }]);
        this.tell('onStart', this.tables.find('runs', runId), frame.grant);
      }
      if (frame.type === 'welcome') this.tell('onWelcome', frame.keptRunIds);
    }
    for (const { runnerId, frame } of frames) this.machines.find(({ id }) => id === runnerId)?.receive(frame);
  }
}
