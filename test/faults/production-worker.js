// The built Worker under the rules that Cloudflare has and local workerd lacks. In an alarm the clock always
// stands still. `POST /faults` turns the other faults on and off, and answers with how often each has struck.
import worker, { Company as Real } from '../../dist/worker.js';

const faults = {};
const struck = { frozen: 0, dropped: 0, transient: 0, quota: 0, calls: 0 };
const realNow = Date.now;
let frozenAt = 0;
Date.now = () => frozenAt || realNow();

/** As deployed, with no variable set. */
const deployed = ({ CLOUDFLARE_PLAN: _, ...env }) => env;

function checkQuota() {
  if (!faults.quota) return;
  struck.quota++;
  throw new Error('Exceeded allowed rows written in Durable Objects free tier.');
}

export class Company extends Real {
  constructor(state, env) {
    const { storage } = state;
    const [exec, setAlarm] = [storage.sql.exec.bind(storage.sql), storage.setAlarm.bind(storage)];
    storage.sql.exec = (query, ...values) => {
      if (/^\s*(insert|update|delete)/i.test(query)) checkQuota();
      return exec(query, ...values);
    };
    storage.setAlarm = (time) => {
      checkQuota();
      // One that is set for the instant being served is lost.
      return time <= frozenAt ? storage.deleteAlarm() : setAlarm(time);
    };
    super(state, deployed(env));
  }

  alarm() {
    struck.frozen++;
    frozenAt = realNow();
    try {
      super.alarm();
    } finally {
      frozenAt = 0;
    }
  }

  async dropAlarm() {
    if (await this.ctx.storage.getAlarm()) struck.dropped++;
    await this.ctx.storage.deleteAlarm();
  }
}

/** Of three calls, one fails before it arrives and one after it has been carried out. */
function unreliable(makeError) {
  let turn = 0;
  return async (call, mayArrive = true) => {
    const kind = faults.transient ? turn++ % 3 : 2;
    if (kind === 2) return call();
    if (kind === 1 && mayArrive) await call();
    struck.transient++;
    throw makeError();
  };
}
const reset = () => Object.assign(new Error('The object was reset.'), { retryable: true });
const toObject = unreliable(reset);
const toD1 = unreliable(() => new Error('D1_ERROR: Network connection lost.'));

function faultyStub(stub) {
  let broken = false;
  const method =
    (name) =>
    async (...args) => {
      struck.calls++;
      if (faults.overloaded) throw Object.assign(reset(), { overloaded: true });
      if (broken) throw reset();
      broken = true;
      const result = await toObject(() => stub[name](...args), name !== 'fetch');
      broken = false;
      return result;
    };
  return new Proxy({}, { get: (_, name) => method(name) });
}

const faultyStatement = (real) => ({
  real,
  bind: (...values) => faultyStatement(real.bind(...values)),
  ...Object.fromEntries(['run', 'all', 'raw'].map((name) => [name, () => toD1(() => real[name]())])),
});

export default {
  async fetch(request, env, context) {
    if (request.url.endsWith('/faults')) {
      const { dropAlarmOf, ...switches } = await request.json();
      Object.assign(faults, switches);
      if (dropAlarmOf) await env.COMPANY.getByName(dropAlarmOf).dropAlarm();
      return Response.json(struck);
    }
    const COMPANY = { getByName: (name) => faultyStub(env.COMPANY.getByName(name)) };
    const DIRECTORY = {
      prepare: (query) => faultyStatement(env.DIRECTORY.prepare(query)),
      batch: (statements) => toD1(() => env.DIRECTORY.batch(statements.map(({ real }) => real))),
    };
    return worker.fetch(request, { ...deployed(env), COMPANY, DIRECTORY }, context);
  },
};
