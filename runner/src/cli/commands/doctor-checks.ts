import { accessSync, constants, existsSync, statfsSync, statSync } from 'node:fs';
import { dirname } from 'node:path';
import { describeMetering } from '@company-agents/shared/contract/metering';
import { messageOf } from '@company-agents/shared/errors';
import { planFor } from '../../adapters/credentials/plan.ts';
import { listAdapters } from '../../adapters/registry.ts';
import { connectedUrl } from '../../base/connection-file.ts';
import { findGateway } from '../../base/gateway-file.ts';
import type { IntegrationConfig } from '../../config/integrations.ts';
import { loadConfig } from '../../config/load.ts';
import { configWarnings } from '../../daemon/config-warnings.ts';
import { storedWarnings } from '../../daemon/stored-warnings.ts';
import { describeIntegrations } from '../../equipment/integrations/describe.ts';
import { findChromium } from '../../host/chromium.ts';
import { describeSandbox } from '../../host/sandbox/detect.ts';
import { Plane } from '../../link/plane.ts';
import { PLANE_TOO_OLD } from '../../link/plane-age.ts';
import { probeControlPlane } from '../../link/probe.ts';
import { Keyring } from '../../vault/keyring.ts';
import { Vault } from '../../vault/vault.ts';
import type { Cli } from '../terminal/cli.ts';
import { StopSignals } from '../terminal/signals.ts';
import type { Check } from './doctor-check.ts';
import { git, repositories } from './doctor-repositories.ts';
import { openSecrets } from './secret.ts';

const LOW_DISK_BYTES = 1024 ** 3;

const CHECKS: Record<string, (cli: Cli) => Check[] | Promise<Check[]>> = {
  node,
  git,
  home,
  config,
  repositories,
  meter,
  sandbox,
  integrations,
  preview,
  runner,
  versions,
  stored,
};

/** What `doctor` reports. It starts no agent and changes nothing. */
export async function runChecks(cli: Cli): Promise<Check[]> {
  const results: Check[] = [];
  for (const [name, check] of Object.entries(CHECKS)) {
    try {
      results.push(...(await check(cli)));
    } catch (error) {
      // Several checks read config.json, and what is wrong with it is said once.
      const detail = messageOf(error);
      if (!results.some((each) => each.detail === detail)) results.push({ name, status: 'fail', detail });
    }
  }
  return results;
}

/** What `doctor --control-plane` reports. Only an embedded control plane needs `up` to be running. */
export async function checkControlPlane(cli: Cli): Promise<Check[]> {
  const url = connectedUrl(cli.home) ?? (await cli.call('machine.get', {})).controlPlane.url;
  const keyring = await Keyring.open(new Vault(cli.home));
  const stop = new AbortController();
  using signals = new StopSignals();
  void signals.next().then(() => {
    // A second Ctrl-C ends the command at once.
    void signals.next().then(() => process.exit(1));
    stop.abort();
  });
  const checks = await probeControlPlane(url, keyring, stop.signal);
  const interrupted: Check = {
    name: 'interrupted',
    status: 'fail',
    detail: 'The other steps were not tried.',
  };
  return stop.signal.aborted ? [...checks, interrupted] : checks;
}

function node(): Check[] {
  return [{ name: 'node', status: 'ok', detail: process.version }];
}

function home({ home }: Cli): Check[] {
  let folder = home.instance;
  while (!existsSync(folder)) folder = dirname(folder);
  accessSync(folder, constants.W_OK);
  const { bavail, bsize } = statfsSync(folder);
  const free = bavail * bsize;
  const detail = `${home.root}, with ${(free / 1024 ** 3).toFixed(1)} GiB free`;
  const checks: Check[] = [{ name: 'home', status: free < LOW_DISK_BYTES ? 'note' : 'ok', detail }];
  const mode = statSync(home.secrets, { throwIfNoEntry: false })?.mode ?? 0;
  if (process.platform !== 'win32' && mode & 0o077) {
    checks.push({
      name: 'keys',
      status: 'fail',
      detail: `Other users can open ${home.secrets}. Run chmod 700 on it.`,
    });
  }
  return checks;
}

async function config({ home }: Cli): Promise<Check[]> {
  const entries = [...listAdapters(loadConfig(home.config)).values()];
  await Promise.all(entries.map((entry) => entry.load?.()));
  const adapters = entries.map(
    ({ name, offered, problems }): Check => ({
      name: `adapter ${name}`,
      status: problems.length ? (offered ? 'fail' : 'note') : 'ok',
      detail: problems.join(' ') || 'ready',
    }),
  );
  const detail = existsSync(home.config) ? home.config : `none at ${home.config}, so the defaults apply`;
  return [
    { name: 'config', status: 'ok', detail },
    ...notes('config', configWarnings(loadConfig(home.config))),
    ...adapters,
  ];
}

/** What a run of each adapter would get, with the default model and this shell's variables. */
async function meter(cli: Cli): Promise<Check[]> {
  const config = loadConfig(cli.home.config);
  // Opening the secrets of a new home would create its master key.
  const secrets = async () => (existsSync(cli.home.secrets) ? (await openSecrets(cli)).all() : {});
  const entries = [...listAdapters(config).values()].filter(
    ({ program, source }) => program || source === 'config',
  );
  return Promise.all(
    entries.map(async (entry): Promise<Check> => {
      const name = `meter ${entry.name}`;
      try {
        const { reason } = await planFor(entry, config, {
          env: process.env,
          secrets,
          model: entry.defaultModel,
          adapterConfig: {},
        });
        return { name, status: reason === 'api_key' ? 'ok' : 'note', detail: describeMetering(reason) };
      } catch (error) {
        return { name, status: 'fail', detail: messageOf(error) };
      }
    }),
  );
}

async function sandbox({ home }: Cli): Promise<Check[]> {
  return [{ name: 'sandbox', ...(await describeSandbox(loadConfig(home.config).sandbox)) }];
}

const notes = (name: string, warnings: string[]): Check[] =>
  warnings.map((detail) => ({ name, status: 'note', detail }));

async function integrations(cli: Cli): Promise<Check[]> {
  const config = loadConfig(cli.home.config);
  const checks: Check[] = [];
  for (const { name, problems } of await describeIntegrations(config, () => openSecrets(cli))) {
    const settings = config.integrations[name];
    // Only a running server lists its tools, and an approval that names none of them must be found.
    const warnings =
      settings?.approval.length && !problems.length ? await toolWarnings(cli, name, settings) : [];
    const status = problems.length ? 'fail' : warnings.length ? 'note' : 'ok';
    checks.push({
      name: `integration ${name}`,
      status,
      detail: [...problems, ...warnings].join(' ') || 'ready',
    });
  }
  return checks;
}

async function toolWarnings(cli: Cli, name: string, settings: IntegrationConfig): Promise<string[]> {
  const { checkIntegration } = await import('../../equipment/integrations/check.ts');
  return checkIntegration(cli.home, await openSecrets(cli), name, settings).then(
    ({ warnings }) => warnings,
    (error) => [`Its approvals were not checked. ${messageOf(error)}`],
  );
}

async function stored(cli: Cli): Promise<Check[]> {
  if (!findGateway(cli.home)) return [];
  const config = loadConfig(cli.home.config);
  const known = { config, adapters: listAdapters(config) };
  const checks: Check[] = [];
  for (const { id, connected } of (await cli.call('machine.get', {})).companies) {
    using inCompany = cli.inCompany(id);
    if (connected) checks.push(...notes('stored', await storedWarnings(inCompany.call, known)));
  }
  return checks;
}

function preview({ home }: Cli): Check[] {
  const settings = loadConfig(home.config).services.preview;
  return settings ? [{ name: 'preview', status: 'ok', detail: findChromium(settings.chromium) }] : [];
}

async function runner(cli: Cli): Promise<Check[]> {
  const gateway = findGateway(cli.home);
  if (!gateway)
    return [{ name: 'runner', status: 'note', detail: 'Not running. Start it with: company-agents up' }];
  const { activeRuns, maxRuns, controlPlane, companies } = await cli.call('machine.get', {});
  const offline = companies.filter(({ connected }) => !connected).length;
  const where = controlPlane.embedded ? 'embedded' : controlPlane.url;
  return [
    { name: 'runner', status: 'ok', detail: `${gateway.url}, ${activeRuns} of ${maxRuns} slots in use` },
    {
      name: 'control plane',
      status: offline ? 'fail' : 'ok',
      detail: `${where}, ${companies.length - offline} of ${companies.length} companies linked`,
    },
  ];
}

/** The control plane is asked itself, so that this is known before `up` is started. */
async function versions({ home }: Cli): Promise<Check[]> {
  const url = connectedUrl(home);
  if (!url) return [];
  using plane = new Plane(url, await Keyring.open(new Vault(home)));
  // Whether it can be reached is the `control plane` check's to say.
  const isOlder = await plane.isOlder().catch(() => false);
  return isOlder ? [{ name: 'versions', status: 'fail', detail: PLANE_TOO_OLD }] : [];
}
