import { ROLES, type Role } from '@company-agents/shared/contract/route';
import { type Command, InvalidArgumentError, Option } from 'commander';
import { pickByName } from '../../base/pick-by-name.ts';
import { action, type Cli } from '../terminal/cli.ts';
import { seconds } from '../terminal/options.ts';
import { ago, duration, shortId } from '../terminal/output.ts';
import { findMember } from './member.ts';

interface InviteOptions {
  role?: Role;
  name?: string;
  member?: string;
  expires?: number;
  url?: string;
}

export function addCommands(program: Command): void {
  const invite = program.command('invite').description('invite a person or another machine to a company');

  invite
    .command('create', { isDefault: true })
    .description('make a single-use invite code; this is what `invite` alone does')
    .addOption(new Option('--role <role>', "the new member's role (default: operator)").choices(ROLES))
    .option('--name <name>', "the new member's name")
    .option('--member <member>', 'add a device to this member instead; `me` is you')
    .option('--expires <time>', 'how long it lasts, such as 30m, 12h or 7d (default: 24h)', lifetime)
    .option('--url <url>', "the control plane's address as the other machine sees it")
    .allowExcessArguments(false)
    .action(action(create));

  invite.command('list').description('list invites').action(action(list));
  invite.command('revoke <invite>').description('revoke an unused invite').action(action(revoke));
}

function lifetime(text: string): number {
  if (!/[a-z]/i.test(text))
    throw new InvalidArgumentError('Give a number and a unit, such as 30m, 12h or 7d.');
  return seconds(text);
}

async function create(cli: Cli, { member, expires, ...terms }: InviteOptions): Promise<void> {
  const memberId = member && (await findMember(cli, member)).id;
  const invite = await cli.call('invites.create', { body: { ...terms, memberId, expiresInSec: expires } });
  await cli.print(invite, async () => {
    const { isLoopback } = await import('../../daemon/connect.ts');
    const lasts = duration(Date.parse(invite.expiresAt) - Date.parse(invite.createdAt));
    cli.note(
      `This admits one machine as ${invite.role}, within ${lasts}. It unlocks the company key, so send it privately.`,
    );
    if (isLoopback(invite.url))
      cli.note(`Only this computer can reach ${invite.url}. For another, add --url.`);
    return `company-agents join ${invite.code}`;
  });
}

async function list(cli: Cli): Promise<void> {
  const invites = await cli.call('invites.list', {});
  await cli.printTable(invites, 'No invites yet. Make one with: company-agents invite', [
    { heading: 'id', cell: ({ id }) => shortId(id) },
    { heading: 'for', cell: ({ name, memberId }) => (memberId ? `member ${shortId(memberId)}` : name) },
    { heading: 'role', cell: ({ role }) => role },
    { heading: 'status', cell: ({ status }) => status },
    { heading: 'made', cell: ({ createdAt }) => ago(createdAt) },
    {
      heading: 'expires in',
      cell: ({ status, expiresAt }) => status === 'open' && duration(Date.parse(expiresAt) - Date.now()),
    },
  ]);
}

async function revoke(cli: Cli, _: object, ref: string): Promise<void> {
  const invites = (await cli.call('invites.list', {})).map(({ id, name }) => ({
    id,
    name: name ?? shortId(id),
  }));
  const revoked = await cli.call('invites.revoke', { inviteId: pickByName(invites, ref, 'invite').id });
  await cli.print(revoked, () => `Revoked invite ${shortId(revoked.id)}.`);
}
