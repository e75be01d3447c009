import { execFileSync } from 'node:child_process';
import { randomInt } from 'node:crypto';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, onTestFinished, test } from 'vitest';
import { until } from '../support/machine.ts';
import { descendantsOf } from '../support/processes.ts';
import { startCluster } from './cluster.ts';
import { ProductionPlane } from './production.ts';
import { startTriggers } from './triggers.ts';

const LONG = process.env.FAULTS === 'long';
const SIZE = LONG ? { tasks: 1000, faults: 200, runners: 3 } : { tasks: 80, faults: 20, runners: 2 };
const SEED = Number(process.env.FAULTS_SEED ?? 1);
const TTL_MS = 3000;
const LIMIT_MS = (LONG ? 90 : 6) * 60_000;

/** In the arguments of every process that an agent starts, and of no other. */
const TAG = `900.${randomInt(1e9, 1e10)}`;
/** Each of a run's costs is for another amount, so one that is booked twice shows. */
const COSTS = [0.01, 0.02, 0.04];
const AGENT = `
  sleep ${TAG} &
  echo '{"type":"progress","summary":"started","cost":{"usd":${COSTS[0]}}}'
  sleep 0.4
  echo '{"type":"progress","summary":"half way","cost":{"usd":${COSTS[1]}}}'
  sleep 0.4
  echo '{"type":"complete","output":"'$CA_RUN_ID'","cost":{"usd":${COSTS[2]}}}'`;

const inNetwork =
  (spoil) =>
  async ({ network }, ms) => {
    spoil(network, ms);
    await sleep(ms);
    network.heal();
  };

const RUNNER_FAULTS = {
  cut: inNetwork((network) => network.cut()),
  stall: inNetwork((network) => network.stall()),
  delay: inNetwork((network, ms) => network.delay(ms / 5)),
  forget: inNetwork((network) => network.forget()),
  async suspend(runner, ms) {
    runner.process.kill('SIGSTOP');
    await sleep(ms);
    runner.process.kill('SIGCONT');
  },
  async kill(runner, ms) {
    await runner.stop('SIGKILL');
    await sleep(ms / 2);
    await runner.up();
  },
};

/** Beside these, the control plane's clock stands still in every alarm. */
const PLANE_FAULTS = {
  transient: (plane, ms) => plane.during('transient', () => sleep(ms)),
  quota: (plane, ms) => plane.during('quota', () => sleep(ms)),
  async dropAlarm(plane, ms, owner) {
    await plane.faults({ dropAlarmOf: owner.companyId });
    await sleep(ms);
    // A machine that connects is what brings it back.
    owner.network.cut();
    owner.network.heal();
  },
  async restart(plane, ms) {
    const workerd = descendantsOf(plane.process.pid).find(({ name }) => name === 'workerd');
    plane.process.kill('SIGSTOP');
    process.kill(workerd.pid, 'SIGKILL');
    await plane.stop('SIGKILL');
    await sleep(ms / 2);
    await plane.serve();
  },
};

const FAULTS = { ...RUNNER_FAULTS, ...PLANE_FAULTS };

/** The seed fixes each fault's kind, victim and length. Where it lands in a run is up to the scheduler. */
function* schedule(seed, count) {
  let state = seed;
  const random = () => {
    state = (Math.imul(state, 1_664_525) + 1_013_904_223) >>> 0;
    return state / 2 ** 32;
  };
  // Kinds are dealt from a deck, so that even a short run meets them all.
  for (let deck = [], dealt = 0; dealt < count; dealt++) {
    if (!deck.length) deck = Object.keys(FAULTS);
    const [kind] = deck.splice(Math.floor(random() * deck.length), 1);
    yield { kind, victim: Math.floor(random() * SIZE.runners), ms: (0.1 + 1.9 * random()) * TTL_MS };
  }
}

test(
  `${SIZE.tasks} tasks survive ${SIZE.faults} faults (seed ${SEED})`,
  async () => {
    const { plane, owner, addRunner } = await startCluster(() => {
      const production = new ProductionPlane();
      onTestFinished(() => production.dispose(), 60_000);
      return production.start();
    });
    await owner.createCompany({ settings: { leaseTtlSec: TTL_MS / 1000 } });
    const adapters = { sh: { type: 'process', binary: 'sh', args: ['-c', AGENT], graceSec: 1 } };
    const runners = [];
    while (runners.length < SIZE.runners) runners.push(await addRunner({ config: { maxRuns: 2, adapters } }));
    const agent = await owner.hire({ adapterType: 'sh' });
    const triggered = await startTriggers(owner, agent);

    const underWay = new Map();
    const broken = Promise.withResolvers();
    for (const { kind, victim, ms } of schedule(SEED, SIZE.faults)) {
      const target = kind in PLANE_FAULTS ? plane : runners[victim];
      await underWay.get(target);
      for (let made = 0; made < SIZE.tasks / SIZE.faults; made++) {
        const task = { id: crypto.randomUUID(), title: 'Storm', assigneeAgentId: agent.id };
        const created = async () => (await owner.request('POST', '/tasks', task)).status < 500;
        await Promise.race([until(created, LIMIT_MS), broken.promise]);
      }
      await sleep(ms / 10);
      // Faults on different victims overlap. Each victim gets a moment in which to take work again.
      const over = FAULTS[kind](target, ms, owner).then(() => sleep(1000));
      underWay.set(target, over);
      over.catch(broken.reject);
      triggered.sendWebhook();
    }
    await Promise.all(underWay.values());
    const firings = await triggered.stopAndCheck();
    await expect.poll(() => unfinished(owner, runners), { timeout: LIMIT_MS / 2, interval: 500 }).toEqual([]);

    const [tasks, runs, costs] = await Promise.all(
      ['tasks', 'runs', 'cost-events'].map((path) => readAll(owner, path)),
    );
    const audit = await readAll(owner, 'audit', 'seq', '&order=asc');
    expect(tasks).toHaveLength(SIZE.tasks + firings);
    checkCompletions(tasks, runs, audit);
    checkWrites(audit);
    checkCosts(runs, costs, runners);
    expect((await owner.get('/costs')).totalUsd).toBeCloseTo(
      costs.reduce((sum, cost) => sum + cost.costUsd, 0),
      6,
    );
    // With the runners still up: their own exit would sweep away what a run had left.
    await expect.poll(agentProcesses).toEqual([]);

    const count = (action) => audit.filter((entry) => entry.action === action).length;
    expect(runs.length + count('run.resumed'), 'faults must have hit runs').toBeGreaterThan(tasks.length);
    console.info(
      `Seed ${SEED}: ${tasks.length} tasks done in ${runs.length} runs, ${count('run.resumed')} lapsed runs resumed,`,
      `${count('run.write_refused')} stale writes refused, ${costs.length} costs booked.`,
    );
  },
  LIMIT_MS,
);

async function unfinished(owner, runners) {
  const lists = [
    '/workflow-runs?status=queued',
    '/workflow-runs?status=running',
    '/tasks?status=todo',
    '/tasks?status=in_progress',
    '/runs?status=running',
  ].map(owner.get);
  const machines = await Promise.all(runners.map((runner) => runner.get('/api/machine')));
  const busy = machines.filter(
    ({ activeRuns, companies: [link] }) => activeRuns || link.unsentEvents || !link.connected,
  );
  return [...(await Promise.all(lists)).flat(), ...busy];
}

async function readAll(owner, path, cursor = 'id', query = '') {
  const items = [];
  for (;;) {
    const after = items.length ? `&after=${items.at(-1)[cursor]}` : '';
    const page = await owner.get(`/${path}?limit=500${query}${after}`);
    if (!page.length) return items;
    items.push(...page);
  }
}

function checkCompletions(tasks, runs, audit) {
  for (const task of tasks) {
    const own = runs.filter(({ taskId }) => taskId === task.id).reverse();
    expect(task).toMatchObject({ status: 'done', attempts: 0, output: own.at(-1).id });
    expect(own.filter(({ outcome }) => outcome === 'completed')).toEqual([own.at(-1)]);
    expect(own.map(({ fencingToken }) => fencingToken)).toEqual(own.map((_, index) => index + 1));
    expect(
      audit.filter(({ action, subjectId }) => action === 'task.done' && subjectId === task.id),
    ).toHaveLength(1);
  }
}

/** Replays the audit log: whatever was accepted from a run, its task had not been given out since. */
function checkWrites(audit) {
  const holders = new Map();
  for (const entry of audit) {
    const { action, subjectId, details } = entry;
    if (action === 'run.granted') holders.set(details.taskId, subjectId);
    if (['run.progress', 'run.ended', 'run.resumed'].includes(action))
      expect(subjectId, JSON.stringify(entry)).toBe(holders.get(details.taskId));
  }
}

/** A runner's own record of a cost is the line in the run's log, which owes nothing to the outbox. */
function checkCosts(runs, costs, runners) {
  const logged = new Map();
  for (const folder of runners.map(({ instance }) => join(instance, 'data/runs')).filter(existsSync)) {
    for (const runId of readdirSync(folder)) {
      const path = join(folder, runId, 'log.jsonl');
      const log = existsSync(path) ? readFileSync(path, 'utf8') : '';
      logged.set(
        runId,
        [...log.matchAll(/"Cost: \$([\d.]+)/g)].map(([, usd]) => Number(usd)),
      );
    }
  }
  for (const run of runs) {
    const booked = costs
      .filter(({ runId }) => runId === run.id)
      .map(({ costUsd }) => costUsd)
      .reverse();
    const recorded = logged.get(run.id) ?? [];
    // A runner that is killed may have put a cost in its outbox and not yet in the log, never the reverse.
    expect(booked, run.id).toEqual(COSTS.slice(0, Math.max(booked.length, recorded.length)));
    if (run.outcome === 'completed') expect(booked, run.id).toEqual(COSTS);
  }
  expect([...logged.values()].flat().length).toBeGreaterThan(costs.length / 2);
}

function agentProcesses() {
  const rows = execFileSync('ps', ['-A', '-ww', '-o', 'pid=,args='], { encoding: 'utf8' }).split('\n');
  return rows.filter((row) => row.includes(TAG));
}
