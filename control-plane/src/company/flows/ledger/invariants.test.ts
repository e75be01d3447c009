import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { withCompany } from '../../../../../test/support/company.ts';

const CENT = 10_000;
const TTL = 30_000;
const pick = fc.nat(50);
const cents = fc.integer({ min: 1, max: 120 });
const step = (weight, kind, fields = {}) => ({
  weight,
  arbitrary: fc.record({ kind: fc.constant(kind), pick, ...fields }),
});

const steps = fc.array(
  fc.oneof(
    step(5, 'assign', { cents }),
    step(6, 'spend', { cents: fc.integer({ min: 1, max: 60 }) }),
    step(4, 'end', {
      outcome: fc.constantFrom('completed', 'failed', 'crash', 'budget', 'released', 'waiting'),
    }),
    step(2, 'delegate', { cents: fc.integer({ min: 1, max: 30 }) }),
    step(1, 'cancel'),
    step(2, 'disconnect'),
    step(3, 'reconnect', { remembers: fc.boolean() }),
    step(3, 'wait', { ms: fc.constantFrom(1000, TTL / 2, TTL) }),
    step(1, 'midnight'),
    step(2, 'topUp'),
    step(1, 'setCap', { cents: fc.integer({ min: 0, max: 400 }) }),
  ),
  { minLength: 25, maxLength: 60 },
);

/** What should be true, kept apart from the rules: it learns only from what it does and the frames it sees. */
class Model {
  /** Every run ever granted, with whether its lease is `held`, `stopping`, `lapsed` or `over`. */
  runs = [];
  fences = new Map();
  bookings = [];
  goneSince = new Map();
  #framesRead = 0;

  constructor(company, agents, runners) {
    Object.assign(this, { company, agents, runners });
  }

  live = () => this.runs.filter(({ state }) => state === 'held' || state === 'stopping');
  reachable = (runs) => runs.filter(({ runnerId }) => !this.goneSince.has(runnerId));

  /** Takes in new frames, and returns the runs that they granted or resumed. */
  readFrames() {
    const started = [];
    for (const { runnerId, frame } of this.company.frames.slice(this.#framesRead)) {
      if (frame.type === 'revoke') this.runs.find(({ id }) => id === frame.runId).state = 'stopping';
      for (const run of this.runs.filter(
        ({ id, state }) => state === 'lapsed' && frame.keptRunIds?.includes(id),
      )) {
        expect(run.fencingToken).toBe(this.fences.get(run.taskId));
        started.push(Object.assign(run, { state: 'held' }));
      }
      if (frame.type !== 'grant') continue;
      const { runId: id, taskId, fencingToken, agent } = frame.grant;
      expect(fencingToken).toBe((this.fences.get(taskId) ?? 0) + 1);
      expect(this.goneSince.has(runnerId)).toBe(false);
      this.fences.set(taskId, fencingToken);
      this.runs.push({ id, taskId, runnerId, fencingToken, agentId: agent.id, state: 'held' });
      started.push(this.runs.at(-1));
    }
    this.#framesRead = this.company.frames.length;
    return started;
  }

  async apply({ kind, pick, cents, outcome, remembers, ms }) {
    const { company } = this;
    const one = (items) => items[pick % items.length];
    const run = one(this.reachable(this.live()));
    const [agent, runner] = [one(this.agents), one(this.runners)];
    if (kind === 'assign') {
      await company.call('agents.resume', { agentId: agent.id }).catch(refusedFor('budget_exceeded'));
      await company.assign(agent, { budgetUsd: cents / 100 });
    }
    // Any run may report a cost, however long ago it lost its lease.
    const spender = pick % 4 ? run : one(this.runs);
    if (kind === 'spend' && spender) {
      expect(await company.spend(spender, cents * CENT)).toBeUndefined();
      this.bookings.push({ ...spender, micros: cents * CENT, day: today(company) });
    }
    if (kind === 'end' && run) {
      expect(await company.end(run, outcome)).toBeUndefined();
      run.state = 'over';
    }
    if (kind === 'delegate' && run?.state === 'held') {
      const body = { title: 'Part', assigneeAgentId: agent.id, budgetUsd: cents / 100 };
      await company.call('tasks.create', { body }, run).catch(refusedFor('budget_exceeded', 'too_large'));
    }
    if (kind === 'cancel' && run) await company.call('tasks.cancel', { taskId: run.taskId });
    if (kind === 'disconnect' && !this.goneSince.has(runner)) {
      company.disconnect(runner);
      this.goneSince.set(runner, company.now);
    }
    if (kind === 'reconnect' && this.goneSince.delete(runner)) {
      const its = this.runs.filter(({ runnerId, state }) => runnerId === runner && state !== 'over');
      if (!remembers) for (const each of its) each.state = 'over';
      company.connect({ id: runner, slots: 2, held: remembers ? its.map(({ id }) => id) : [] });
    }
    if (kind === 'wait') this.#wait(ms);
    if (kind === 'midnight') this.#wait(86_400_000 - (company.now % 86_400_000));
    const request =
      kind === 'topUp' && one(await company.call('approvals.list', { query: { status: 'pending' } }));
    if (request) {
      const body = { status: 'approved', decision: { approved: true, note: '' }, usd: 0.8 };
      await company
        .call('approvals.decide', { approvalId: request.id, body })
        .catch(refusedFor('invalid_request'));
    }
    if (kind === 'setCap') {
      const scope =
        pick % 2 ? { scope: 'agent', scopeId: agent.id } : { scope: 'company', scopeId: company.id };
      await company.call('budgets.set', { body: { ...scope, window: 'day', usd: cents / 100 } });
    }
  }

  #wait(ms) {
    this.company.advance(ms);
    for (const run of this.live()) {
      if (this.company.now - (this.goneSince.get(run.runnerId) ?? Number.POSITIVE_INFINITY) >= TTL)
        run.state = 'lapsed';
    }
  }

  async check(started) {
    const { company } = this;
    const total = (rows) => rows.reduce((sum, { micros }) => sum + micros, 0);
    const micros = (usd) => Math.round(usd * 1_000_000);

    // The leases are exactly those that the model holds, at most one to a task and two to a machine.
    const running = await company.running();
    expect(running.map(({ id }) => id).sort()).toEqual(
      this.live()
        .map(({ id }) => id)
        .sort(),
    );
    expect(new Set(running.map(({ taskId }) => taskId)).size).toBe(running.length);
    for (const id of this.runners)
      expect(running.filter(({ runnerId }) => runnerId === id).length).toBeLessThanOrEqual(2);
    const stranded =
      "select id from tasks where status = 'in_progress' and id not in (select task_id from runs where status = 'running')";
    expect(company.sql.exec(stranded).toArray()).toEqual([]);

    // Every total is the sum of what was reported.
    for (const source of [
      'micros) as n from ledger',
      'micros) as n from daily_totals',
      'spent_micros) as n from runs',
      'spent_micros) as n from tasks',
    ]) {
      expect(company.sql.exec(`select sum(${source}`).one().n ?? 0).toBe(total(this.bookings));
    }
    for (const { scope, scopeId, usd } of await company.call('budgets.list')) {
      const within = ({ agentId }) => scope === 'company' || agentId === scopeId;
      expect(micros(usd.spent)).toBe(
        total(this.bookings.filter((each) => within(each) && each.day === today(company))),
      );
      // Only live runs reserve anything, and no grant takes a scope past its cap.
      const unspent = running
        .filter(within)
        .map((run) => ({ micros: Math.max(0, micros(run.budgetUsd) - micros(run.costUsd)) }));
      expect(micros(usd.reserved)).toBe(total(unspent));
      if (started.some(within))
        expect(micros(usd.spent) + micros(usd.reserved)).toBeLessThanOrEqual(micros(usd.cap));
    }

    // A run whose task has been given out again can write nothing.
    const stale = this.runs.findLast(({ taskId, fencingToken }) => fencingToken < this.fences.get(taskId));
    if (stale) expect(await company.end(stale, 'completed')).toMatchObject({ code: 'stale_lease' });
  }
}

const today = ({ now }) => new Date(now).toISOString().slice(0, 10);

function refusedFor(...codes) {
  return (error) => expect(codes).toContain(error.code);
}

test('for any order of grants, costs, ends, expiries and top-ups, leases and money add up', async () => {
  const seen = { grants: 0, regrants: 0, lapses: 0 };
  const property = fc.asyncProperty(steps, (script) =>
    // A long TTL of pings is skipped over at midnight, so the day starts near its end.
    withCompany({ now: Date.parse('2026-03-10T23:55:00Z') }, async (company) => {
      await company.call('budgets.set', {
        body: { scope: 'company', scopeId: company.id, window: 'day', usd: 3 },
      });
      const agents = [await company.hire(), await company.hire(), await company.hire()];
      const model = new Model(company, agents, [
        company.connect({ slots: 2 }),
        company.connect({ slots: 2 }),
      ]);
      const firstMidnight = script.findIndex(({ kind }) => kind === 'midnight');
      for (const [index, each] of script.entries()) {
        if (each.kind === 'midnight' && (index !== firstMidnight || today(company) !== '2026-03-10'))
          continue;
        await model.apply(each);
        await model.check(model.readFrames());
      }
      seen.grants += model.runs.length;
      seen.regrants += model.runs.filter(({ fencingToken }) => fencingToken > 1).length;
      seen.lapses += company.sql
        .exec("select count(*) as n from runs where outcome = 'lease_expired'")
        .one().n;
    }),
  );
  await fc.assert(property, { seed: 20_260_310, numRuns: 60 });
  for (const count of Object.values(seen)) expect(count).toBeGreaterThan(20);
});
