import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { build } from 'esbuild';
import { convertV4MiniflareOptions, Miniflare, NoOpLog } from 'miniflare';
import { ROOT } from '../support/machine.ts';
import { medianOf, post, throughput } from './measure.ts';

const BARE_WORKER = `
  import { DurableObject } from 'cloudflare:workers';
  import { Hono } from 'hono';
  export class Log extends DurableObject {
    constructor(state, env) {
      super(state, env);
      state.storage.sql.exec('create table if not exists log (body text)');
    }
    add(body) {
      this.ctx.storage.sql.exec('insert into log values (?)', body);
    }
  }
  export default new Hono().post('/', async (c) => {
    await c.env.LOG.getByName('one').add(await c.req.text());
    return c.json({ ok: true }, 201);
  });`;

/** Runs a Worker on workerd with its state on disk, reached the way the embedded control plane is. */
export async function startWorker(contents, options) {
  const stdin = { contents, resolveDir: join(ROOT, 'control-plane') };
  const { outputFiles } = await build({
    stdin,
    bundle: true,
    format: 'esm',
    external: ['cloudflare:*', 'node:*'],
    write: false,
  });
  const folder = mkdtempSync(join(tmpdir(), 'ca-bench-'));
  const fixed = {
    name: 'bench',
    modules: true,
    cf: false,
    port: 0,
    log: new NoOpLog(),
    unsafeDirectSockets: [{ host: '127.0.0.1', port: 0 }],
  };
  const miniflare = new Miniflare(
    convertV4MiniflareOptions({
      ...fixed,
      ...options,
      script: outputFiles[0].text,
      resourcePersistencePath: folder,
    }),
  );
  return {
    url: (await miniflare.unsafeGetDirectURL('bench')).origin,
    async [Symbol.asyncDispose]() {
      await miniflare.dispose();
      rmSync(folder, { recursive: true, force: true });
    },
  };
}

/** POSTs a second to a Hono Worker that only commits a row, 16 at once. */
export async function barePostsPerSecond() {
  await using worker = await startWorker(BARE_WORKER, {
    compatibilityDate: '2026-12-01',
    durableObjects: { LOG: { className: 'Log', useSQLite: true } },
  });
  return await medianOf(3, () => throughput(2000, 16, () => post(worker.url, 'none', { costCents: 1 })), 1);
}
