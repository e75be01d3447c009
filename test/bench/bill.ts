import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { ROOT, TestMachine } from '../support/machine.ts';
import { startWorker } from './floor.ts';
import { postTo, row } from './measure.ts';

const SETUP_TOKEN = 'a-setup-token-for-the-benchmark';
const RUNS = 20;
const IDLE_MS = 60_000;

/** The real bundle, with what Cloudflare bills counted around it. */
const COUNTING_WORKER = `
  import worker, { Company as Real } from '../dist/worker.js';
  let counts = {};
  let depth = 0;
  const cursors = [];
  const add = (name, amount = 1) => { counts[name] = (counts[name] ?? 0) + amount; };
  export class Company extends Real {
    constructor(state, env) {
      const { storage } = state;
      const [exec, setAlarm] = [storage.sql.exec.bind(storage.sql), storage.setAlarm.bind(storage)];
      storage.sql.exec = (...args) => cursors[cursors.push(exec(...args)) - 1];
      storage.setAlarm = (time) => (add('rowsWritten'), setAlarm(time));
      super(state, env);
    }
  }
  for (const [method, name] of [['call', 'objectRequests'], ['alarm', 'objectRequests'], ['webSocketMessage', 'messages']]) {
    Company.prototype[method] = function (...args) {
      depth++;
      const [start, bytes] = [performance.now(), this.ctx.storage.sql.databaseSize];
      try {
        return Real.prototype[method].apply(this, args);
      } finally {
        // A call that comes over the link is part of its message.
        if (!--depth) add(name), add('awakeMs', performance.now() - start);
        if (!depth) add('kB', (this.ctx.storage.sql.databaseSize - bytes) / 1000);
        for (const cursor of cursors.splice(0)) add('rowsRead', cursor.rowsRead), add('rowsWritten', cursor.rowsWritten);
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

/** A run like a short coding task: ten model calls, each with a tool call, and three progress reports. */
const TYPICAL = `
  for (let n = 0; n < 10; n++) {
    say({ type: 'cost', cost: { model: 'claude-sonnet-4-6', inputTokens: 1000, outputTokens: 100 } });
    await sleep(30);
    await (n % 4 ? call('get_budget') : call('report_progress', { summary: 'step' }));
    await sleep(30);
  }
  return 'done'`;

export async function billRows() {
  const settings = JSON.parse(readFileSync(join(ROOT, 'dist/worker.json'), 'utf8'));
  await using plane = await startWorker(COUNTING_WORKER, { ...settings, bindings: { SETUP_TOKEN } });
  const machine = new TestMachine();
  const take = async (per = 1) => {
    const counts = await (await fetch(`${plane.url}/counts`)).json();
    const of = (name) => Math.round((10 * (counts[name] ?? 0)) / per) / 10;
    return `${of('workerRequests')} Worker and ${of('objectRequests')} object requests, ${of('messages')} messages, ${of('rowsWritten')} rows written, ${of('rowsRead')} read, ${of('awakeMs')} ms awake, ${of('kB')} kB stored`;
  };
  try {
    await machine.json('connect', plane.url, '--setup-token', SETUP_TOKEN);
    await (await machine.up()).createCompany({ budgetUsd: 1000 });
    const agent = await machine.hire();
    await take();
    for (let run = 1; run <= RUNS; run++) {
      await postTo(machine, '/tasks', { title: 'Typical', description: TYPICAL, assigneeAgentId: agent.id });
      while (machine.output.split('ended: completed').length <= run) await sleep(20);
    }
    await sleep(1000);
    const perRun = await take(RUNS);
    // The last lease's alarm, and the signing of the last audit entries, belong to the runs.
    await sleep(IDLE_MS + 10_000);
    await take();
    await sleep(IDLE_MS);
    return [
      row('Billed for a run of ten model calls', perRun),
      row('Billed for an idle minute', await take()),
    ];
  } finally {
    await machine.dispose();
  }
}
