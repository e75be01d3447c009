import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { newToken } from '@company-agents/shared/tokens';
import { connectedUrl } from '../base/connection-file.ts';
import { UserError } from '../base/errors.ts';
import { tryLock } from '../base/file-lock.ts';
import { findGateway } from '../base/gateway-file.ts';
import type { Notify } from '../base/notices.ts';
import type { Home } from '../base/paths.ts';
import { LiveConfig } from '../config/live.ts';
import type { Config } from '../config/schema.ts';
import { Supervisor } from '../host/processes/supervisor.ts';
import { startControlPlane } from '../host/workerd/control-plane.ts';
import { Keyring } from '../vault/keyring.ts';
import { Vault } from '../vault/vault.ts';
import type { Online } from './go-online.ts';
import { listen } from './server.ts';

export interface StartOptions {
  home: Home;
  port: number;
  flags: Partial<Config>;
  notify: Notify;
}

/** Starts everything that `up` runs. Disposing of the result stops it all, in reverse order. */
export async function startMachine({
  home,
  port,
  flags,
  notify,
}: StartOptions): Promise<AsyncDisposable & Online> {
  await using stack = new AsyncDisposableStack();
  if (!stack.use(tryLock(home, 'runner'))) throw alreadyRunning(home);
  rmSync(home.gateway, { force: true });

  const config = stack.use(new LiveConfig(home.config, flags));
  const server = stack.use(await listen(port));
  const vault = new Vault(home);
  const keyring = await Keyring.open(vault);
  // Processes left by a crash are killed before any task can be granted again.
  const supervisor = stack.use(await Supervisor.start(join(home.processes, 'runner')));

  const setupToken = newToken('ca_setup');
  const remote = connectedUrl(home);
  // Most of the runner's code is loaded while workerd boots, on another core.
  const load = () => import('./go-online.ts');
  const url =
    remote ?? stack.use(await startControlPlane({ home, setupToken, notify, whileBooting: load })).url;
  const parts = { home, config, vault, keyring, supervisor, notify, server, url };
  const online = await (await load()).goOnline(stack, {
    ...parts,
    setupToken: remote ? undefined : setupToken,
  });
  return Object.assign(stack.move(), online);
}

function alreadyRunning(home: Home): UserError {
  const other = findGateway(home);
  const where = other ? ` (pid ${other.pid}, at ${other.url})` : '';
  return new UserError(
    `Another company-agents up is already running on ${home.root}${where}. Stop it, or set COMPANY_AGENTS_HOME to another folder.`,
  );
}
