import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { newToken } from '@company-agents/shared/tokens';
import { LiveConfig } from '../config/live.ts';
import type { Config } from '../config/schema.ts';
import { startControlPlane } from '../embedded/control-plane.ts';
import { createGateway } from '../gateway/app.ts';
import { listen } from '../gateway/server.ts';
import { connectedUrl } from '../home/connection.ts';
import { findGateway, writeGatewayFile } from '../home/gateway-file.ts';
import { tryLock } from '../home/lock.ts';
import type { Home } from '../home/paths.ts';
import { Keyring } from '../keys/keyring.ts';
import { Vault } from '../keys/vault.ts';
import { Plane } from '../link/plane.ts';
import type { Notify } from '../notices.ts';
import { Supervisor } from '../processes/supervisor.ts';
import { UserError } from '../user-error.ts';
import { settlesWithin } from '../wait.ts';
import { republishOnNewEpoch } from '../workflows/frames.ts';
import { pruneRegularly } from '../workspaces/schedule.ts';
import { Machine } from './machine.ts';

/** How long start-up waits for its companies to answer before it calls itself ready without them. */
const LINKS_MS = 5000;

export interface StartOptions {
  home: Home;
  port: number;
  flags: Partial<Config>;
  notify: Notify;
}

/** Starts all that `up` runs. Disposing of the answer stops it all, in reverse order. */
export async function startMachine({
  home,
  port,
  flags,
  notify,
}: StartOptions): Promise<AsyncDisposable & { machine: Machine }> {
  await using stack = new AsyncDisposableStack();
  if (!stack.use(tryLock(home, 'runner'))) throw alreadyRunning(home);
  const forgetGateway = () => rmSync(home.gateway, { force: true });
  forgetGateway();

  const config = stack.use(new LiveConfig(home.config, flags));
  const server = stack.use(await listen(port));
  const vault = new Vault(home);
  const keyring = await Keyring.open(vault);
  // Whatever a crash left is dead before any task can be granted again.
  const supervisor = stack.use(await Supervisor.start(join(home.processes, 'runner')));

  const setupToken = newToken('ca_setup');
  const remote = connectedUrl(home);
  const url = remote ?? stack.use(await startControlPlane({ home, setupToken, notify })).url;
  const plane = stack.use(new Plane(url, keyring));
  const parts = {
    home,
    config,
    vault,
    keyring,
    plane,
    embedded: !remote,
    supervisor,
    gatewayUrl: server.url,
    notify,
  };
  const machine = stack.use(new Machine(parts));
  if (!remote) await plane.enrol(setupToken, machine.name);

  stack.use(republishOnNewEpoch(machine));
  stack.use(pruneRegularly(machine));

  const token = newToken('ca_operator');
  const gateway = createGateway(machine, token);
  server.serve(gateway.fetch);
  const companyIds = await companiesToServe(plane, keyring);
  const links = companyIds.map((id) => machine.link(id));
  await settlesWithin(Promise.all(links.map((link) => link.ready)), LINKS_MS);

  writeGatewayFile(home, server.url, token);
  stack.defer(forgetGateway);
  gateway.markReady();
  return Object.assign(stack.move(), { machine });
}

/** With no network at start-up, or one that hangs, the links keep trying until there is one. */
async function companiesToServe(plane: Plane, keyring: Keyring): Promise<string[]> {
  const listed = plane
    .callsIn()('companies.list', {})
    .then((companies) => companies.map(({ id }) => id).filter((id) => keyring.has(id)))
    .catch(() => keyring.companyIds());
  return (await settlesWithin(listed, LINKS_MS)) ? listed : keyring.companyIds();
}

function alreadyRunning(home: Home): UserError {
  const other = findGateway(home);
  const where = other ? ` (pid ${other.pid}, at ${other.url})` : '';
  return new UserError(
    `Another company-agents up is already running on ${home.root}${where}. Stop it, or set COMPANY_AGENTS_HOME to another folder.`,
  );
}
