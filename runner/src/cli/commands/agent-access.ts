import type { Command } from 'commander';
import { UserError } from '../../base/errors.ts';
import { action, type Cli } from '../terminal/cli.ts';
import { askApproval } from '../terminal/confirm.ts';
import { ago, printable, shortId, showValue } from '../terminal/output.ts';

/** An agent's API keys, and this machine's leave to run its command. */
export function addAgentAccessCommands(agent: Command): void {
  agent
    .command('trust <agent>')
    .description("show an agent's command, and let this machine run exactly that")
    .option('--yes', 'do not ask')
    .action(action(trust));

  agent
    .command('distrust <agent>')
    .description("stop this machine from running an agent's command")
    .action(action(distrust));

  const key = agent.command('key').description("API keys that carry one agent's rights");
  key
    .command('create <agent>')
    .description('make a key; it is shown once')
    .option('--name <name>', 'what it is for')
    .action(action(createKey));
  key.command('list <agent>').description("list an agent's keys").action(action(listKeys));
  key.command('revoke <agent> <key>').description('revoke a key').action(action(revokeKey));
}

async function trust(cli: Cli, { yes }: { yes?: boolean }, agentId: string): Promise<void> {
  const { needed, trusted, digest, adapterType, adapterConfig } = await cli.call('trust.get', { agentId });
  if (!needed)
    throw new UserError(`${agentId} runs on the adapter "${adapterType}", and brings no command of its own.`);
  if (!Object.keys(adapterConfig).length)
    throw new UserError(
      `${agentId} has no command. Give it one with: agent update ${agentId} --adapter-config`,
    );
  cli.note(`${agentId} would run this on your machine, with your rights:\n${showValue(adapterConfig)}`);
  if (!yes && !trusted) await askApproval(cli);
  await cli.print(
    await cli.call('trust.grant', { agentId, body: { digest } }),
    () => 'Approved, until the command changes.',
  );
}

async function distrust(cli: Cli, _: unknown, agentId: string): Promise<void> {
  await cli.print(await cli.call('trust.revoke', { agentId }), () =>
    printable(`This machine will not run the command of ${agentId}.`),
  );
}

async function createKey(cli: Cli, { name }: { name?: string }, agentId: string): Promise<void> {
  const key = await cli.call('agentKeys.create', { agentId, body: { name } });
  if (!cli.json) cli.note('Store this key now. It cannot be shown again.');
  await cli.print(key, () => key.token);
}

async function listKeys(cli: Cli, _: unknown, agentId: string): Promise<void> {
  const keys = await cli.call('agentKeys.list', { agentId });
  await cli.printTable(keys, 'No keys.', [
    { heading: 'key', cell: ({ id }) => shortId(id) },
    { heading: 'name', cell: ({ name }) => name },
    { heading: 'created', cell: ({ createdAt }) => ago(createdAt) },
    { heading: 'revoked', cell: ({ revokedAt }) => ago(revokedAt) },
  ]);
}

async function revokeKey(cli: Cli, _: unknown, agentId: string, agentKeyId: string): Promise<void> {
  await cli.print(await cli.call('agentKeys.revoke', { agentId, agentKeyId }), () => 'Revoked.');
}
