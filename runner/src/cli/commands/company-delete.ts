import { messageOf } from '@company-agents/shared/errors';
import { type Command, Option } from 'commander';
import { defaultCompany, setDefaultCompany } from '../../base/default-company.ts';
import { UserError } from '../../base/errors.ts';
import { action, type Cli } from '../terminal/cli.ts';
import { printable } from '../terminal/output.ts';
import { passphraseOption } from '../terminal/passphrase.ts';
import { type BackupOptions, holdsKeys, needsHomeKeys, withKeysOption, writeBackup } from './backup.ts';

interface DeleteOptions extends BackupOptions {
  /** A file, `true` for the default name, or `false` for no backup. */
  backup?: string | boolean;
  yes?: boolean;
}

export function addDeleteCommand(company: Command): void {
  company
    .command('delete <company>')
    .description('delete a company from the control plane for good, with its history, members and webhooks')
    .addOption(new Option('--backup [file]', 'write a backup first, and check it'))
    .addOption(new Option('--no-backup', 'write none'))
    .addOption(withKeysOption())
    .addOption(passphraseOption())
    .option('--yes', 'do not ask')
    .action(action(remove));
}

async function remove(cli: Cli, options: DeleteOptions, ref: string): Promise<void> {
  const id = await cli.selectCompany(ref);
  const { name, role } = (await cli.call('companies.list', {})).find((each) => each.id === id) ?? {};
  if (role !== 'owner') throw new UserError(`Only an owner can delete a company, and your role is ${role}.`);
  if (options.backup === false && holdsKeys(options))
    throw new UserError('The keys go into a backup, so --no-backup cannot be given with them.');
  const backup = await confirm(cli, options, name ?? id);

  const made = backup ? await writeBackup(cli, options, backup === true ? undefined : backup) : undefined;
  if (made) {
    const { checkBackup } = await import('../../link/backups/restore.ts');
    await checkBackup(made.path, { home: cli.home, passphrase: async () => '' });
  }
  await cli.call('companies.delete', {});
  if (defaultCompany(cli.home) === id) setDefaultCompany(cli.home, null);
  await stopArchiving(cli, id);
  if (made && needsHomeKeys(options, made))
    cli.note(`warning: Only the company's own machines can open the backup, so keep ${cli.home.root}.`);
  const undo = made ? ` To bring it back, run: company-agents restore ${made.path}` : '';
  await cli.print({ id, name, backup: made?.path ?? null }, () => printable(`Deleted ${name}.${undo}`));
}

async function stopArchiving(cli: Cli, companyId: string): Promise<void> {
  const [{ loadConfig }, { editConfig }] = await Promise.all([
    import('../../config/load.ts'),
    import('../../config/edit.ts'),
  ]);
  try {
    if (!loadConfig(cli.home.config).archives[companyId]) return;
    editConfig(cli.home.config, [[['archives', companyId], null]]);
    cli.note('This machine no longer archives it each day.');
  } catch (error) {
    cli.note(`warning: Its daily archiving, if any, was not turned off: ${messageOf(error)}`);
  }
}

/** Returns which backup to write. */
async function confirm(cli: Cli, options: DeleteOptions, name: string): Promise<string | boolean> {
  const { backup, yes } = options;
  if (yes && backup !== undefined) return backup;
  if (cli.json || !process.stdin.isTTY) {
    throw new UserError(
      `This deletes ${name} for every member, and cannot be undone. Add --yes, and either --backup or --no-backup.`,
    );
  }
  const prompts = await import('@clack/prompts');
  const output = process.stderr;
  const cancelled = new UserError('Nothing was deleted.');
  const choice =
    backup ?? (holdsKeys(options) || (await prompts.confirm({ message: 'Write a backup first?', output })));
  if (typeof choice === 'symbol') throw cancelled;
  const message = printable(`This deletes ${name} for every member. Type its name to go on`);
  if (!yes && (await prompts.text({ message, output })) !== name) throw cancelled;
  return choice;
}
