import type { AdapterInfo } from '@company-agents/shared/contract/adapters';
import type { Command } from 'commander';
import { findGateway } from '../../home/gateway-file.ts';
import { UserError } from '../../user-error.ts';
import { action, type Cli } from '../cli.ts';
import { fields, printable, table } from '../output.ts';

const USAGE = { live: 'live', end: 'at the end', none: 'never' };

export function addAdapterCommands(program: Command): void {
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
  const adapter = adapters.find((each) => each.name === name);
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
