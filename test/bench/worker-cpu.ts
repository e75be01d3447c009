import { hash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from '../support/machine.ts';
import { startWorker } from './floor.ts';
import { medianOf, row } from './measure.ts';

const MIB = 1024 * 1024;
const TOKEN = 'a-token-for-the-benchmark';

/**
 * The real Worker, before objects that only receive their arguments. It is timed from when the body has arrived.
 * The time includes its wait for D1, so it is more than the CPU time that Cloudflare counts.
 */
const TIMED_WORKER = `
  import worker from '../dist/worker.js';
  export { Company } from '../dist/worker.js';
  const take = async ({ body, ...rest }) => {
    structuredClone(body instanceof ReadableStream ? rest : { body, ...rest });
    return { status: 202, json: '{}' };
  };
  const COMPANY = { getByName: () => ({ serve: take, receive: take }) };
  export default {
    async fetch(request, env) {
      const arrived = new Request(request, { body: await request.arrayBuffer() });
      const start = performance.now();
      const { status } = await worker.fetch(arrived, { ...env, COMPANY });
      return Response.json({ status, ms: performance.now() - start });
    },
  };`;

export async function workerCpuRows() {
  const settings = JSON.parse(readFileSync(join(ROOT, 'dist/worker.json'), 'utf8'));
  await using plane = await startWorker(TIMED_WORKER, { ...settings, bindings: { SETUP_TOKEN: TOKEN } });
  const companyId = crypto.randomUUID();
  const post = async (path, body) => {
    const headers = { authorization: `Bearer ${TOKEN}`, 'x-company-agents-company': companyId };
    const { status, ms } = await (await fetch(plane.url + path, { method: 'POST', headers, body })).json();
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
    ['a webhook of 1 MiB', `/hooks/${companyId}/${crypto.randomUUID()}`, MIB],
  ];
  const rows = [];
  for (const [name, path, bytes] of requests) {
    const body = Buffer.alloc(bytes, ' ');
    const ms = await medianOf(21, () => post(path, body), 5);
    rows.push(row(`The Worker's time for ${name}`, `${ms.toFixed(0)} ms`, '10 ms', ms <= 10));
  }
  return rows;
}
