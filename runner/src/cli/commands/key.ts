import { Argument, type Command } from 'commander';
import { UserError } from '../../base/errors.ts';
import { writeAtomically } from '../../base/files.ts';
import { pickByName } from '../../base/pick-by-name.ts';
import type { KeyStore } from '../../vault/master-key.ts';
import { action, type Cli } from '../terminal/cli.ts';
import { newFilePath } from '../terminal/new-file.ts';
import { readTextFile } from '../terminal/options.ts';
import { ago, shortId } from '../terminal/output.ts';
import { type PassphraseOptions, passphraseOption, readPassphrase } from '../terminal/passphrase.ts';
import { connectOptions, describeSeat, switchOption } from './connect.ts';
import { describeRotation, printRemoval } from './member.ts';

export function addCommands(program: Command): void {
  const key = program.command('key').description("look after the company's key and this machine's");
  key.command('rotate').description('make a new company key').action(action(rotate));
  key
    .command('store')
    .description("show where this home's master key is, or move it; `file` makes the home copyable")
    .addArgument(new Argument('[store]').choices(['file', 'keychain']))
    .action(action(keyStore));

  const kit = program.command('recovery-kit').description('a way back in when every device is lost');
  kit
    .command('create <file>')
    .description('write a passphrase-protected recovery kit')
    .addOption(passphraseOption())
    .action(action(createKit));
  kit.command('list').description('list the recovery kits').action(action(listKits));
  kit.command('revoke <kit>').description('revoke a kit, and rotate the key').action(action(revokeKit));

  program
    .command('recover <kit>')
    .description("before `up`: make this machine an owner's device with a recovery kit")
    .option('--url <url>', "the control plane's address, if it has changed")
    .addOption(passphraseOption())
    .addOption(switchOption())
    .action(action(recover));
}

export async function readKit(cli: Cli, path: string, options: PassphraseOptions) {
  const { openKit } = await import('../../vault/recovery-kit.ts');
  return openKit(path, readTextFile(path), () => readPassphrase(cli, options, 'known'));
}

async function rotate(cli: Cli): Promise<void> {
  const rotation = await cli.call('keys.rotate', {});
  await cli.print(rotation, () => describeRotation(rotation));
}

async function keyStore(cli: Cli, _: object, wanted?: KeyStore): Promise<void> {
  const { MasterKey } = await import('../../vault/master-key.ts');
  const key = new MasterKey(cli.home);
  if (wanted) key.moveTo(wanted);
  const { store } = key;
  if (!store) throw new UserError(`${cli.home.root} has no master key yet. The first start makes one.`);
  await cli.print({ store }, () =>
    store === 'file'
      ? `The master key is in ${cli.home.secrets}. A copy of this home opens anywhere, so guard it.`
      : 'The master key is in the OS keychain. A copy of this home does not open without it.',
  );
}

async function createKit(cli: Cli, options: PassphraseOptions, target: string): Promise<void> {
  const path = newFilePath(target);
  await cli.companyId();
  const passphrase = await readPassphrase(cli, options, 'new');
  const { file, ...kit } = await cli.call('recoveryKits.create', { body: { passphrase } });
  writeAtomically(path, file, { flush: true });
  await cli.print(
    { ...kit, path },
    () => `Wrote ${path}. Keep it away from this machine: with its passphrase, it makes anyone an owner.`,
  );
}

async function listKits(cli: Cli): Promise<void> {
  const [listed, members] = await Promise.all([
    cli.call('recoveryKits.list', {}),
    cli.call('members.list', {}),
  ]);
  const kits = listed.map(({ wraps: _, ...kit }) => kit);
  await cli.printTable(kits, 'No recovery kit yet. Make one with: company-agents recovery-kit create FILE', [
    { heading: 'id', cell: ({ id }) => shortId(id) },
    { heading: 'owner', cell: ({ memberId }) => members.find(({ id }) => id === memberId)?.name },
    { heading: 'made', cell: ({ createdAt }) => ago(createdAt) },
  ]);
}

async function revokeKit(cli: Cli, _: object, ref: string): Promise<void> {
  const kits = (await cli.call('recoveryKits.list', {})).map(({ id }) => ({ id, name: shortId(id) }));
  const { id, name } = pickByName(kits, ref, 'recovery kit');
  await printRemoval(cli, `recovery kit ${name}`, await cli.call('recoveryKits.revoke', { kitId: id }));
}

async function recover(
  cli: Cli,
  options: PassphraseOptions & { url?: string; switch?: boolean },
  path: string,
) {
  const { recoverWithKit } = await import('../../daemon/recover.ts');
  const kit = await readKit(cli, path, options);
  const recovered = await recoverWithKit(connectOptions(cli, options), kit, options.url);
  await cli.print(
    recovered,
    () => `${describeSeat(recovered)}\nThen remove each lost machine with: company-agents device remove`,
  );
}
