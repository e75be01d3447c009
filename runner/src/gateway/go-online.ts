import { rmSync } from 'node:fs';
import { newToken } from '@company-agents/shared/tokens';
import { writeGatewayFile } from '../base/gateway-file.ts';
import { settlesWithin } from '../base/wait.ts';
import type { LiveConfig } from '../config/live.ts';
import { archiveRegularly } from '../daemon/archiving.ts';
import { republishOnNewEpoch } from '../daemon/frames.ts';
import { Machine, type MachineParts } from '../daemon/machine.ts';
import { pruneRegularly } from '../daemon/retention/schedule.ts';
import { storedWarnings } from '../daemon/stored-warnings.ts';
import { Plane } from '../link/plane.ts';
import type { Keyring } from '../vault/keyring.ts';
import { createGateway } from './app.ts';
import { Sessions } from './auth/sessions.ts';
import type { Server } from './server.ts';

/** How long start-up waits for its companies to connect before it reports ready without them. */
const LINKS_MS = 5000;

interface Options extends Omit<MachineParts, 'plane' | 'embedded' | 'gatewayUrl'> {
  server: Server;
  url: string;
  /** The setup token of an embedded control plane, with which the machine enrols itself. */
  setupToken: string | undefined;
}

/** What `up` can do with a started machine. */
export interface Online {
  url: string;
  config: LiveConfig;
  signInLink(): { url: string };
  activeRuns(): number;
  /** Takes no more work, and settles when the runs under way have ended. */
  drain(): Promise<void>;
  freezeRuns(): void;
}

/** Links a machine to its companies and opens its gateway. What it starts goes on `stack`. */
export async function goOnline(
  stack: AsyncDisposableStack,
  { server, url, setupToken, ...parts }: Options,
): Promise<Online> {
  const { home, keyring } = parts;
  const plane = stack.use(new Plane(url, keyring));
  const machine = stack.use(
    new Machine({ ...parts, plane, embedded: Boolean(setupToken), gatewayUrl: server.url }),
  );
  if (setupToken) await plane.enrol(setupToken, machine.name);

  stack.use(republishOnNewEpoch(machine));
  stack.use(pruneRegularly(machine));
  stack.use(archiveRegularly(machine));

  const token = newToken('ca_operator');
  const sessions = new Sessions(home.sessions, parts.notify);
  stack.use(endStalePhoneSessions(sessions, parts.config));
  const gateway = createGateway(machine, sessions, token);
  server.serve(gateway.fetch);
  // A machine that has no company gets no welcome to learn this from.
  if (!setupToken) plane.isOlder().catch(() => {});
  const companyIds = await companiesToServe(plane, keyring);
  const links = companyIds.map((id) => machine.link(id));
  await settlesWithin(Promise.all(links.map((link) => link.ready)), LINKS_MS);

  writeGatewayFile(home, server.url, token);
  stack.defer(() => rmSync(home.gateway, { force: true }));
  gateway.markReady();
  const { pool, config } = machine;
  for (const id of companyIds) void warnOfStored(machine, id);
  return {
    url: server.url,
    config,
    signInLink: () => sessions.link(server.url),
    activeRuns: () => pool.size,
    drain: () => pool.drain(),
    freezeRuns() {
      for (const link of new Set(pool.list().map((run) => run.link))) link.lapse();
    },
  };
}

async function warnOfStored({ plane, adapters, config, notify }: Machine, companyId: string): Promise<void> {
  // If the control plane cannot be reached now, `doctor` gives the same warnings later.
  const known = { adapters, config: config.current };
  const warnings = await storedWarnings(plane.callsIn(companyId), known).catch(() => []);
  for (const warning of warnings) notify('warn', warning);
}

/** A phone is signed out for good when its address is taken away, and stays so if the address comes back. */
function endStalePhoneSessions(sessions: Sessions, config: LiveConfig): Disposable {
  const end = () => sessions.end(({ phoneUrl }) => phoneUrl !== null && phoneUrl !== config.current.phoneUrl);
  end();
  return config.onReload(end);
}

/** If the network is down or hangs at start-up, the links keep retrying. */
async function companiesToServe(plane: Plane, keyring: Keyring): Promise<string[]> {
  const listed = plane
    .callsIn()('companies.list', {})
    .then((companies) => companies.map(({ id }) => id).filter((id) => keyring.has(id)))
    .catch(() => keyring.companyIds());
  return (await settlesWithin(listed, LINKS_MS)) ? listed : keyring.companyIds();
}
