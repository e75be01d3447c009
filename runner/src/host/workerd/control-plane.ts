import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import type { Request as WorkerRequest } from 'miniflare';
import { bundled } from '../../base/bundle.ts';
import { UserError } from '../../base/errors.ts';
import { tryLock } from '../../base/file-lock.ts';
import { makePrivateDir } from '../../base/files.ts';
import type { Notify } from '../../base/notices.ts';
import { proxiedFetch } from '../../base/outgoing.ts';
import type { Home } from '../../base/paths.ts';
import { Supervisor } from '../processes/supervisor.ts';
import { detachChildren } from './detach.ts';

/** Names the folder that the objects are stored in, so it can never change. */
const WORKER = 'company-agents';
const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

export interface EmbeddedOptions {
  home: Home;
  setupToken: string;
  notify: Notify;
  host?: string;
  port?: number;
  /** Called once workerd no longer needs this process to boot, but before it is ready. */
  whileBooting?: () => unknown;
}

/** Runs the same bundle that is deployed to Cloudflare, on workerd, with its state under the home. */
export async function startControlPlane(
  options: EmbeddedOptions,
): Promise<AsyncDisposable & { url: string }> {
  const { home } = options;
  await using stack = new AsyncDisposableStack();
  if (!stack.use(tryLock(home, 'control-plane'))) {
    throw new UserError(
      `A control plane is already running on ${home.root}. Stop it, or set COMPANY_AGENTS_HOME.`,
    );
  }
  const supervisor = stack.use(await Supervisor.start(join(home.processes, 'control-plane')));
  stack.use(
    detachChildren(supervisor.env, (workerd) =>
      workerd.stdin?.once('finish', () => options.whileBooting?.()),
    ),
  );
  const miniflare = createMiniflare(options, supervisor);
  stack.defer(() => miniflare.dispose());
  const url = (await miniflare.unsafeGetDirectURL(WORKER)).origin;
  return Object.assign(stack.move(), { url });
}

function createMiniflare(
  { home, setupToken, notify, host = '127.0.0.1', port = 0 }: EmbeddedOptions,
  supervisor: Supervisor,
) {
  // An import would read its five megabytes twice more, to tell its format and find its exports.
  const { Miniflare, NoOpLog, Response, convertV4MiniflareOptions }: typeof import('miniflare') =
    createRequire(import.meta.url)('miniflare');
  const relay = async (request: WorkerRequest) => {
    const { url, method, headers, signal } = request;
    const answer = await proxiedFetch(url, {
      method,
      headers: [...headers],
      body: await request.text(),
      signal,
    });
    await answer.body?.cancel();
    return new Response(null, { status: answer.status });
  };
  makePrivateDir(home.database);
  const options = convertV4MiniflareOptions({
    ...JSON.parse(readFileSync(bundled('worker.json'), 'utf8')),
    name: WORKER,
    modules: true,
    script: readFileSync(bundled('worker.js'), 'utf8'),
    bindings: { SETUP_TOKEN: setupToken, CLOUDFLARE_PLAN: 'none' },
    // workerd knows no proxy variables, so behind a proxy its notifications are sent from here.
    outboundService: Object.keys(process.env).some((name) => /^https?_proxy$/i.test(name))
      ? relay
      : undefined,
    resourcePersistencePath: home.database,
    // Clients reach the Worker on a socket of its own, which has none of Miniflare's development endpoints.
    unsafeDirectSockets: [{ host, port }],
    host: '127.0.0.1',
    port: 0,
    cf: false,
    logRequests: false,
    log: Object.assign(new NoOpLog(), {
      error: (error: Error) => notify('warn', `Control plane: ${error.message}`),
    }),
    unsafeHandleRuntimeRestart: () =>
      notify('warn', 'The control plane (workerd) died, and was started again.'),
    unsafeRuntimeEnv: supervisor.env,
    handleStructuredLogs({ level, message }: { level: string; message: string }) {
      if (level === 'error') notify('warn', `Control plane: ${message}`);
    },
  });

  // Miniflare exits the process on a signal, which would cut short the stopping of runs.
  const ours = SIGNALS.map((signal) => process.listeners(signal));
  const miniflare = new Miniflare(options);
  for (const [index, signal] of SIGNALS.entries()) {
    for (const listener of process.listeners(signal))
      if (!ours[index]?.includes(listener)) process.off(signal, listener);
  }
  return miniflare;
}
