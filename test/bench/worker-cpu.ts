import { hash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from '../support/machine.ts';
import { startWorker } from './floor.ts';
import { row } from './measure.ts';

const MIB = 1024 * 1024;
const TOKEN = 'a-token-for-the-benchmark';

/**
 * The real Worker, before objects that only receive their arguments. It is timed from when the body has arrived,
 * less its waits for D1, which Cloudflare does not count.
 */
const TIMED_WORKER = `
  import worker from '../dist/worker.js';
  export { Company } from '../dist/worker.js';
  const take = async ({ body, ...rest }) => {
    structuredClone(body instanceof ReadableStream ? rest : { body, ...rest });
    return { status: 202, json: '{}' };
  };
  const COMPANY = { getByName: () => ({ serve: take, receive: take }) };
  let waitedMs = 0;
  const waiting = async (call) => {
    const start = performance.now();
    const result = await call();
    waitedMs += performance.now() - start;
    return result;
  };
  const timed = (real) => ({
    real,
    bind: (...values) => timed(real.bind(...values)),
    ...Object.fromEntries(['run', 'all', 'raw'].map((name) => [name, () => waiting(() => real[name]())])),
  });
  export default {
    async fetch(request, env) {
      const arrived = new Request(request, { body: await request.arrayBuffer() });
      const DIRECTORY = {
        prepare: (query) => timed(env.DIRECTORY.prepare(query)),
        batch: (statements) => env.DIRECTORY.batch(statements.map(({ real }) => real)),
      };
      const start = performance.now() - waitedMs;
      const { status } = await worker.fetch(arrived, { ...env, COMPANY, DIRECTORY });
      return Response.json({ status, ms: performance.now() - waitedMs - start });
    },
  };`;

export async function workerCpuRows() {
  const settings = JSON.parse(readFileSync(join(ROOT, 'dist/worker.json'), 'utf8'));
  await using plane = await startWorker(TIMED_WORKER, { ...settings, bindings: { SETUP_TOKEN: TOKEN } });
  const companyId = crypto.randomUUID();
  const post = async (path, body, method = 'POST') => {
    const headers = { authorization: `Bearer ${TOKEN}`, 'x-company-agents-company': companyId };
    const { status, ms } = await (await fetch(plane.url + path, { method, headers, body })).json();
    if (status >= 300) throw new Error(`${path} answered ${status}.`);
    return ms;
  };
  await post(
    '/api/devices',
    JSON.stringify({ id: crypto.randomUUID(), name: 'bench', tokenHash: hash('sha256', TOKEN) }),
  );
  const requests = [
    ['an import of 24 MiB', '/api/imports', 24 * MIB],
    ['any other request of 4 MiB', `/api/companies/${companyId}/tasks`, 4 * MIB],
    [
      'one part of an attachment',
      `/api/companies/${companyId}/uploads/${crypto.randomUUID()}/parts/0`,
      350_000,
      'PUT',
    ],
    ['a webhook of 1 MiB', `/hooks/${companyId}/${crypto.randomUUID()}`, MIB],
  ];
  const rows = [];
  for (const [name, path, bytes, method] of requests) {
    const body = Buffer.alloc(bytes, ' ');
    // Other processes can only add to a wall time, so the fastest is the nearest to CPU time.
    let ms = Number.POSITIVE_INFINITY;
    for (let round = 0; round < 30; round++) ms = Math.min(ms, await post(path, body, method));
    rows.push(row(`The Worker's time for ${name}`, `${ms.toFixed(0)} ms`, '10 ms', ms <= 10));
  }
  return rows;
}
