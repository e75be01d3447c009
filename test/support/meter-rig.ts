import { cpSync, existsSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll } from 'vitest';
import { bookOpenCalls } from '../../runner/src/run/meter/journal.ts';
import { Meter } from '../../runner/src/run/meter/meter.ts';
import { MeterServer } from '../../runner/src/run/meter/server.ts';
import { Spending } from '../../runner/src/run/spending.ts';
import { newToken } from '../../shared/src/tokens.ts';
import { runEvent } from '../../shared/src/wire/events.ts';
import { KEY } from './metered.ts';

/** The real meter on real sockets, with a map for the ledger. It returns the way to start a run on it. */
export function meterRig() {
  const folder = mkdtempSync(join(tmpdir(), 'ca-meter-'));
  let server: MeterServer;
  beforeAll(async () => {
    server = await MeterServer.start();
  });
  afterAll(() => {
    server[Symbol.dispose]();
    rmSync(folder, { recursive: true });
  });

  return (url, { micros = 1_500_000, tokens = null, taskBudget = undefined, ledger = new Map() } = {}) => {
    const [token, runId] = [newToken('ca_model'), crypto.randomUUID()];
    const lease = { runId, taskId: runId, fencingToken: 1 };
    const journal = join(folder, runId);
    // As the control plane does, it refuses a malformed cost and takes each id once.
    const book = (event) => {
      const { id, charge } = runEvent.parse({ ...lease, at: 0, ...event });
      if (!ledger.has(id)) ledger.set(id, charge);
    };
    const envelope = { micros, tokens, elsewhere: { micros: 0, tokens: 0 } };
    let dead = false;
    const run = {
      grant: { ...lease, envelope, taskBudget, agent: { policy: {} } },
      ending: undefined,
      frozen: false,
      get mayCallModels() {
        return !run.ending && !dead;
      },
      end(ending) {
        run.ending ??= ending;
        run.budget.wakeWaiters();
      },
      report: (event) => dead || book(event),
      log: { write() {} },
      loop: { spent() {} },
      notify() {},
      tryWriting() {},
    };
    run.budget = new Spending(run);
    const meter = new Meter(run, journal, () => ({}));
    const hideKeys = (text) => text.replaceAll(KEY, '[redacted]');
    server.open(token, { meter, upstreams: [{ name: 'any', url, key: KEY }], hideKeys, log() {} });
    return Object.assign(run, {
      meter,
      charges: () => [...ledger.values()],
      post: (path, body, { headers, ...init } = {}) =>
        fetch(`${server.url}/any${path}`, {
          method: 'POST',
          headers: { 'x-api-key': token, ...headers },
          body: typeof body === 'string' || Buffer.isBuffer(body) ? body : JSON.stringify(body),
          ...init,
        }),
      /** From this moment nothing that it does is recorded, and the next start reads what is on disk. */
      async crash() {
        dead = true;
        if (existsSync(journal)) cpSync(journal, `${journal}-left`, { recursive: true });
        await meter.close(0);
        bookOpenCalls(`${journal}-left`, book, (_, problem) => {
          throw new Error(problem);
        });
      },
    });
  };
}
