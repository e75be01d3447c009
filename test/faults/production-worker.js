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

/** A call fails before it arrives, then after it has been carried out, and then works. `key` is the same for its repeats. */
function unreliable(makeError) {
  const failures = new Map();
  return async (key, call, mayArrive = true) => {
    const failed = failures.get(key) ?? 0;
    failures.delete(key);
    if (!faults.transient || failed === 2) return call();
    failures.set(key, failed + 1);
    if (failed === 1 && mayArrive) await call();
    struck.transient++;
    throw makeError();
  };
}
const reset = () => Object.assign(new Error('The object was reset.'), { retryable: true });
const toObject = unreliable(reset);
const toD1 = unreliable(() => new Error('D1_ERROR: Network connection lost.'));

function faultyStub(stub, request) {
  let broken = false;
  const method =
    (name) =>
    async (...args) => {
      struck.calls++;
      if (faults.overloaded) throw Object.assign(reset(), { overloaded: true });
      if (broken) throw reset();
      broken = true;
      const result = await toObject(request, () => stub[name](...args), name !== 'fetch');
      broken = false;
      return result;
    };
  return new Proxy({}, { get: (_, name) => method(name) });
}

const faultyStatement = (real) => ({
  real,
  bind: (...values) => faultyStatement(real.bind(...values)),
  ...Object.fromEntries(['run', 'all', 'raw'].map((name) => [name, () => toD1(real, () => real[name]())])),
});

export default {
  async fetch(request, env, context) {
    if (request.url.endsWith('/faults')) {
      const { dropAlarmOf, ...switches } = await request.json();
      Object.assign(faults, switches);
      if (dropAlarmOf) await env.COMPANY.getByName(dropAlarmOf).dropAlarm();
      return Response.json(struck);
    }
    // Cloudflare answers in the Worker's place, and sockets that are open stay so.
    if (faults.requestQuota) return new Response('error code: 1027', { status: 429 });
    const requestId = crypto.randomUUID();
    const COMPANY = { getByName: (name) => faultyStub(env.COMPANY.getByName(name), `${requestId} ${name}`) };
    const DIRECTORY = {
      prepare: (query) => faultyStatement(env.DIRECTORY.prepare(query)),
      batch: (statements) =>
        toD1(statements[0].real, () => env.DIRECTORY.batch(statements.map(({ real }) => real))),
    };
    return worker.fetch(request, { ...deployed(env), COMPANY, DIRECTORY }, context);
  },
};
