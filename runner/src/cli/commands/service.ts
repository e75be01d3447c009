import { existsSync, realpathSync, rmSync } from 'node:fs';
import { type Command, Option } from 'commander';
import { UserError } from '../../base/errors.ts';
import { makePrivateDir, writeAtomically } from '../../base/files.ts';
import { findGateway } from '../../base/gateway-file.ts';
import { runManager } from '../../host/autostart/manager.ts';
import { MANAGERS, type Manager, type Unit, unitFor } from '../../host/autostart/units.ts';
import { action, type Cli } from '../terminal/cli.ts';
import { commaList } from '../terminal/options.ts';
import { addMachineOptions, checkMachineOptions, type MachineOptions } from './up.ts';

interface InstallOptions extends MachineOptions {
  manager?: Manager;
  env?: string[];
  print?: boolean;
}

/** A service starts with almost no environment. These say where programs and the network are. */
const CARRIED_OVER = /^(PATH|LANG|NODE_EXTRA_CA_CERTS|CLAUDE_CODE_BIN|(HTTPS?|NO)_PROXY|(https?|no)_proxy)$/;

const managerOption = () =>
  new Option('--manager <manager>', 'default: launchd on macOS, systemd on Linux').choices(MANAGERS);

export function addCommands(program: Command): void {
  const service = program.command('service').description('keep this machine running in the background');
  addMachineOptions(service.command('install'))
    .description('run `up` as a service of this user, now and at every login')
    .addOption(managerOption())
    .option('--env <names>', 'more variables to copy from this shell into the service', commaList)
    .option('--print', 'print the service file, and install nothing')
    .action(action(install));
  service
    .command('uninstall')
    .description('stop the service and remove it; the home is kept')
    .addOption(managerOption())
    .action(action(uninstall));
}

async function install(cli: Cli, options: InstallOptions): Promise<void> {
  const { root } = cli.home;
  const flags = Object.entries({ port: options.port, ...checkMachineOptions(options) })
    .filter(([, value]) => value !== undefined)
    .map(([name, value]) => `--${name.replace(/[A-Z]/g, '-$&').toLowerCase()}=${value}`);
  const argv = [process.execPath, realpathSync(process.argv[1] ?? ''), 'up', ...flags];
  const env = { ...variables(options.env), COMPANY_AGENTS_HOME: root };
  const manager = options.manager ?? nativeManager();
  const unit = unitFor(manager, { root, argv, env });
  const { path, content, logs } = unit;
  if (options.print) return cli.print({ manager, path, content }, () => content.trimEnd());

  if (existsSync(path)) stop(unit);
  else if (findGateway(cli.home)) throw new UserError('Stop company-agents up on this home first.');
  makePrivateDir(root);
  writeAtomically(path, content);
  for (const command of unit.start) {
    const problem = runManager(command);
    if (problem) throw new UserError(`Wrote ${path}, but \`${command.join(' ')}\` failed: ${problem}`);
  }
  const linger =
    manager === 'systemd' ? '\nTo keep it running after you log out: loginctl enable-linger' : '';
  await cli.print({ manager, path }, () => `Installed and started ${path}\nIts log: ${logs}${linger}`);
}

async function uninstall(cli: Cli, { manager = nativeManager() }: { manager?: Manager }): Promise<void> {
  const unit = unitFor(manager, { root: cli.home.root, argv: [], env: {} });
  const { path } = unit;
  if (!existsSync(path)) throw new UserError(`No service is installed for this home: there is no ${path}.`);
  const problem = stop(unit);
  if (problem)
    cli.note(`warning: the service could not be stopped, and may not have been running: ${problem}`);
  rmSync(path);
  await cli.print({ manager, path }, () => `Removed ${path}`);
}

function variables(named: string[] = []): Record<string, string> {
  const unset = named.find((name) => !/^[A-Za-z_]\w*$/.test(name) || process.env[name] === undefined);
  if (unset) throw new UserError(`--env takes the names of variables that are set. "${unset}" is not one.`);
  const names = [...Object.keys(process.env).filter((name) => CARRIED_OVER.test(name)), ...named];
  return Object.fromEntries(names.map((name) => [name, process.env[name] ?? '']));
}

function nativeManager(): Manager {
  if (process.platform === 'darwin') return 'launchd';
  if (process.platform === 'linux') return 'systemd';
  throw new UserError(
    `There is no service for ${process.platform}. Start company-agents up at login instead.`,
  );
}

const stop = (unit: Unit) => unit.stop.map(runManager).find(Boolean);
