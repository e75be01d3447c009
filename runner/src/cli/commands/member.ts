import type { KeyRotation, Removal } from '@company-agents/shared/contract/keys';
import type { Member } from '@company-agents/shared/contract/members';
import { ROLES, type Role } from '@company-agents/shared/contract/route';
import { type Command, Option } from 'commander';
import { UserError } from '../../base/errors.ts';
import { pickByName } from '../../base/pick-by-name.ts';
import { action, type Cli } from '../terminal/cli.ts';
import { ago, printable, shortId } from '../terminal/output.ts';

export function addCommands(program: Command): void {
  const member = program.command('member').description("manage a company's people");
  member.command('list').description('list the members').action(action(listMembers));
  member
    .command('update <member>')
    .description("change a member's role or name")
    .addOption(new Option('--role <role>', 'their role').choices(ROLES))
    .option('--name <name>', 'their name')
    .action(action(updateMember));
  member
    .command('remove <member>')
    .description('remove a member and their machines, and rotate the key')
    .action(action(removeMember));

  const device = program.command('device').description("manage the members' machines");
  device
    .command('list')
    .description("list the machines that hold the company's key")
    .action(action(listDevices));
  device
    .command('remove <device>')
    .description('cut a machine off, end its leases, and rotate the key')
    .action(action(removeDevice));
}

export async function findMember(cli: Cli, ref: string): Promise<Member> {
  const members = await cli.call('members.list', {});
  return (ref === 'me' && members.find(({ current }) => current)) || pickByName(members, ref, 'member');
}

export function describeRotation({ epoch, recipients, refused }: KeyRotation): string {
  const names = (holders: KeyRotation['refused']) =>
    holders.map(({ id, name }) => `${name} (${shortId(id)})`).join(', ');
  const lines = [`The company key is now at epoch ${epoch}, and was given to: ${names(recipients)}.`];
  if (refused.length) {
    lines.push(`Not given to these, which no holder of the key vouched for: ${names(refused)}. Remove them.`);
  }
  return printable(lines.join('\n'));
}

export function printRemoval(cli: Cli, what: string, removal: Removal): Promise<void> {
  const rotated = removal.rotation
    ? describeRotation(removal.rotation)
    : "Another owner's machine rotates the key, now or when it next connects.";
  return cli.print(removal, () => `Removed ${printable(what)}. Open invites are void.\n${rotated}`);
}

async function listMembers(cli: Cli): Promise<void> {
  const [members, devices] = await Promise.all([cli.call('members.list', {}), cli.call('devices.list', {})]);
  const devicesOf = (id: string) => devices.filter(({ memberId }) => memberId === id).map(({ name }) => name);
  await cli.printTable(members, 'No members.', [
    { heading: 'id', cell: ({ id }) => shortId(id) },
    { heading: 'name', cell: ({ name, current }) => (current ? `${name} (you)` : name) },
    { heading: 'role', cell: ({ role }) => role },
    { heading: 'devices', cell: ({ id }) => devicesOf(id).join(', ') },
    { heading: 'joined', cell: ({ createdAt }) => ago(createdAt) },
  ]);
}

async function updateMember(cli: Cli, body: { role?: Role; name?: string }, ref: string): Promise<void> {
  if (!Object.keys(body).length) throw new UserError('Say what to change, with --role or --name.');
  const member = await cli.call('members.update', { memberId: (await findMember(cli, ref)).id, body });
  await cli.print(member, () => printable(`${member.name} has the ${member.role} role.`));
}

async function removeMember(cli: Cli, _: object, ref: string): Promise<void> {
  const { id, name } = await findMember(cli, ref);
  await printRemoval(cli, name, await cli.call('members.remove', { memberId: id }));
}

async function listDevices(cli: Cli): Promise<void> {
  const [members, devices] = await Promise.all([cli.call('members.list', {}), cli.call('devices.list', {})]);
  await cli.printTable(devices, 'No machines.', [
    { heading: 'id', cell: ({ id }) => shortId(id) },
    { heading: 'name', cell: ({ name, current }) => (current ? `${name} (this one)` : name) },
    { heading: 'member', cell: ({ memberId }) => members.find(({ id }) => id === memberId)?.name },
    { heading: 'joined', cell: ({ createdAt }) => ago(createdAt) },
  ]);
}

async function removeDevice(cli: Cli, _: object, ref: string): Promise<void> {
  const { id, name } = pickByName(await cli.call('devices.list', {}), ref, 'device');
  await printRemoval(cli, name, await cli.call('devices.remove', { deviceId: id }));
}
