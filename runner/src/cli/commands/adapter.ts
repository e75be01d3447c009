import { existsSync, mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import type { AdapterInfo } from '@company-agents/shared/contract/adapters';
import { findName } from '@company-agents/shared/input/names';
import type { Command } from 'commander';
import { UserError } from '../../base/errors.ts';
import { findGateway } from '../../base/gateway-file.ts';
import { action, type Cli } from '../terminal/cli.ts';
import { fields, printable, table } from '../terminal/output.ts';

const USAGE = { live: 'live', end: 'at the end', none: 'never' };

export function addCommands(program: Command): void {
  const adapter = program.command('adapter').description('see what can run agents');
  adapter
    .command('list')
    .description('list adapters, with their versions, prerequisites and abilities')
    .action(action(list));
  adapter.command('show <adapter>').description('show an adapter').action(action(show));
  adapter
    .command('wake <provider>')
    .description("end a provider's rest on this machine before its limit was due to reset")
    .action(action(wake));

  program
    .command('create-adapter <name>')
    .description('start a package for a new adapter, with its tests')
    .option('--dir <folder>', 'where to put it (default: ./company-agents-adapter-<name>)')
    .action(action(create));
}

/** The runner's view, since its environment is what counts. With no runner or company, this shell's. */
async function readAdapters(cli: Cli): Promise<AdapterInfo[]> {
  if (findGateway(cli.home) && (await cli.call('machine.get', {})).companies.length)
    return cli.call('adapters.list', { query: { versions: true } });
  const { describeAdapters } = await import('../../adapters/describe.ts');
  const { listAdapters } = await import('../../adapters/registry.ts');
  const { loadConfig } = await import('../../config/load.ts');
  return describeAdapters(listAdapters(loadConfig(cli.home.config)), [], true);
}

const yesOrNo = (able: boolean | undefined) => able !== undefined && (able ? 'yes' : 'no');

const machinesOf = ({ machines }: AdapterInfo) =>
  machines.map(({ name, online }) => (online ? name : `${name} (offline)`)).join(', ');

const restsOf = ({ machines }: AdapterInfo) =>
  machines.flatMap(({ name, resting }) =>
    resting.map(({ provider, until }) => `${provider} is resting on ${name} until ${until}.`),
  );

async function list(cli: Cli): Promise<void> {
  const adapters = await readAdapters(cli);
  await cli.print(adapters, () => {
    const overview = table(
      adapters,
      [
        { heading: 'adapter', cell: ({ name }) => name },
        { heading: 'ready here', cell: ({ ready }) => yesOrNo(ready) },
        { heading: 'version', cell: ({ version }) => version },
        { heading: 'cost known', cell: ({ abilities }) => abilities && USAGE[abilities.usage] },
        { heading: 'holds', cell: ({ abilities }) => yesOrNo(abilities?.holds) },
        { heading: 'resumes', cell: ({ abilities }) => yesOrNo(abilities?.resumes) },
        { heading: 'machines', cell: machinesOf },
      ],
      'There are no adapters.',
    );
    const needs = adapters.map((each) => [each.name, each.problems.concat(each.prerequisites).join('\n')]);
    const rests = [...new Set(adapters.flatMap(restsOf))].map(printable);
    return [overview, fields(Object.fromEntries(needs)), ...rests].join('\n\n');
  });
}

async function show(cli: Cli, _: unknown, name: string): Promise<void> {
  const adapters = await readAdapters(cli);
  const meant = findName(
    name,
    adapters.map((each) => each.name),
  );
  const adapter = adapters.find((each) => each.name === meant);
  if (!adapter) {
    const names = adapters.map((each) => each.name).join(', ');
    throw new UserError(`There is no adapter "${name}". There are: ${names}.`);
  }
  await cli.print(adapter, () =>
    fields({
      Adapter: `${adapter.title} (${adapter.source})`,
      'Ready here': yesOrNo(adapter.ready),
      Version: adapter.version,
      Problems: adapter.problems.join('\n'),
      Needs: adapter.prerequisites.join('\n'),
      'Default model': adapter.defaultModel,
      Resumes: yesOrNo(adapter.abilities?.resumes),
      Limits: adapter.caveats.join('\n'),
      Machines: [machinesOf(adapter), ...restsOf(adapter)].join('\n'),
    }),
  );
}

async function wake(cli: Cli, _: unknown, provider: string): Promise<void> {
  const answer = await cli.call('adapters.wake', { body: { provider } });
  await cli.print(answer, () => `This machine takes work for ${provider} again.`);
}

async function create(cli: Cli, { dir }: { dir?: string }, name: string): Promise<void> {
  if (!/^[a-z][a-z\d]*(-[a-z\d]+)*$/.test(name) || name.length > 100)
    throw new UserError(
      "An adapter's name must be lower-case letters, digits and dashes, such as my-runtime.",
    );
  const folder = resolve(dir ?? `company-agents-adapter-${name}`);
  if (existsSync(folder) && readdirSync(folder).length)
    throw new UserError(`${folder} is not empty. Choose another folder with --dir.`);
  const files = (await import('../../adapters/scaffold.ts')).scaffold(name);
  mkdirSync(folder, { recursive: true });
  for (const [file, content] of Object.entries(files)) writeFileSync(join(folder, file), content);
  await cli.print({ name, folder, files: Object.keys(files) }, () => {
    const entry = JSON.stringify({ type: 'module', module: folder });
    return `Created ${folder}. There, run npm install and npm test, and edit index.js.\nTo use it, add this under "adapters" in ${cli.home.config}:\n\n  "${name}": ${entry}`;
  });
}
