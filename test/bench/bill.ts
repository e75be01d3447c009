import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { ROOT, TestMachine } from '../support/machine.ts';
import { startWorker } from './floor.ts';
import { postTo, row } from './measure.ts';

const SETUP_TOKEN = 'a-setup-token-for-the-benchmark';
const CALL_GAP_MS = 5000;
const LAST_ALARM_MS = 35_000;
const STORED_RUNS = 100;

/** The real bundle, with what Cloudflare bills counted around it. */
const COUNTING_WORKER = `
  import worker, { Company as Real } from '../dist/worker.js';
  let counts = {};
  const cursors = [];
  const add = (name, amount = 1) => { counts[name] = (counts[name] ?? 0) + amount; };
  export class Company extends Real {
    constructor(state, env) {
      const { storage } = state;
      const [exec, setAlarm] = [storage.sql.exec.bind(storage.sql), storage.setAlarm.bind(storage)];
      storage.sql.exec = (...args) => cursors[cursors.push(exec(...args)) - 1];
      storage.setAlarm = (time) => (add('rowsWritten'), setAlarm(time));
      const put = storage.kv.put.bind(storage.kv);
      storage.kv.put = (...args) => (add('rowsWritten'), put(...args));
      super(state, env);
    }
  }
  const countRows = () => {
    for (const cursor of cursors.splice(0)) add('rowsRead', cursor.rowsRead), add('rowsWritten', cursor.rowsWritten);
  };
  for (const [method, name] of [['serve', 'objectRequests'], ['alarm', 'objectRequests'], ['webSocketMessage', 'messages']]) {
    Company.prototype[method] = async function (...args) {
      const start = performance.now();
      try {
        return await Real.prototype[method].apply(this, args);
      } finally {
        add(name), add('awakeMs', performance.now() - start), countRows();
      }
    };
  }
  export default {
    fetch(request, ...rest) {
      if (!request.url.endsWith('/counts')) return add('workerRequests'), worker.fetch(request, ...rest);
      const taken = counts;
      counts = {};
      return Response.json(taken);
    },
  };`;

/** A coding task: model calls that each make a tool call, every fourth of which is a progress report. */
const typicalRun = (calls, gapMs) => `
  for (let n = 0; n < ${calls}; n++) {
    await sleep(${gapMs});
    say({ type: 'cost', cost: { model: 'claude-sonnet-4-6', inputTokens: 1000 + 37 * n, outputTokens: 100 + 7 * n } });
    await (n % 4 ? call('get_budget') : call('report_progress', { summary: 'step' }));
  }
  return 'done'`;

/** A machine and a control plane of its own, as deployed on the free plan. Runs that overlap would share rows. */
async function startCounted() {
  await using stack = new AsyncDisposableStack();
  const settings = JSON.parse(readFileSync(join(ROOT, 'dist/worker.json'), 'utf8'));
  const plane = stack.use(await startWorker(COUNTING_WORKER, { ...settings, bindings: { SETUP_TOKEN } }));
  const machine = stack.adopt(new TestMachine(), (each) => each.dispose());
  await machine.json('connect', plane.url, '--setup-token', SETUP_TOKEN);
  await (await machine.up()).createCompany({ budgetUsd: 100_000 });
  const agent = await machine.hire();
  let runs = 0;
  return Object.assign(stack.move(), {
    machine,
    take: async () => (await fetch(`${plane.url}/counts`)).json(),
    async run(description) {
      await postTo(machine, '/tasks', {
        title: 'Typical',
        description,
        assigneeAgentId: agent.id,
        budgetUsd: 10,
      });
      for (runs++; machine.output.split('ended: completed').length <= runs; ) await sleep(20);
    },
  });
}

function describe(counts, per = 1) {
  const of = (name) => Math.round((10 * (counts[name] ?? 0)) / per) / 10;
  return `${of('workerRequests')} Worker and ${of('objectRequests')} object requests, ${of('messages')} messages, ${of('rowsWritten')} rows written, ${of('rowsRead')} read, ${of('awakeMs')} ms awake`;
}

/** Runs one after another. Their last alarm, and the audit's signatures on the way, are part of the bill. */
async function billedRuns(calls, runs, mostRows) {
  await using counted = await startCounted();
  await counted.take();
  for (let run = 0; run < runs; run++) await counted.run(typicalRun(calls, CALL_GAP_MS));
  await sleep(LAST_ALARM_MS);
  const counts = await counted.take();
  const name = `Billed for a run of ${calls} model calls, 5 s apart`;
  return row(name, describe(counts, runs), `${mostRows} rows`, counts.rowsWritten / runs <= mostRows);
}

/** Storage grows a page at a time, so this needs more runs than there is time for at 5 s a call. */
async function storedRuns() {
  await using counted = await startCounted();
  const { machine } = counted;
  const size = async () => (await machine.get('/hosting')).storedBytes;
  // Any call to the company sends what is held, so this one cuts each run's events in two, as 30 s would.
  const script = typicalRun(10, 0).replace('await sleep(0)', "if (n === 6) await api('GET', '')");
  const archived = [];
  const empty = await size();
  let kB = 0;
  for (let round = 0; round < 10; round++) {
    for (let run = 0; run < STORED_RUNS; run++) await counted.run(script);
    kB ||= ((await size()) - empty) / 1000 / STORED_RUNS;
    await machine.json('archive', 'create', `${round}.archive`, '--older-than', '0d');
    archived.push((await size()) / 1000);
  }
  const [first, last] = [archived[0], archived.at(-1)];
  return [
    row('Stored for a run of 10 model calls', `${kB.toFixed(1)} kB`, '6 kB', kB <= 6),
    row(
      `Size with archiving, after ${STORED_RUNS} runs and after ${10 * STORED_RUNS}`,
      `${first.toFixed(0)} kB, ${last.toFixed(0)} kB`,
      'level',
      last <= 1.1 * first,
    ),
  ];
}

async function idleMinute() {
  await using counted = await startCounted();
  await sleep(LAST_ALARM_MS);
  await counted.take();
  await sleep(60_000);
  return row('Billed for an idle minute', describe(await counted.take()));
}

export async function billRows() {
  // Nearly all of their time is spent waiting, so they share it.
  return (
    await Promise.all([billedRuns(10, 9, 60), billedRuns(100, 1, 250), storedRuns(), idleMinute()])
  ).flat();
}
