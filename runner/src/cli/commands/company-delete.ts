import { type Command, Option } from 'commander';
import { defaultCompany, setDefaultCompany } from '../../base/default-company.ts';
import { UserError } from '../../base/errors.ts';
import { action, type Cli } from '../terminal/cli.ts';
import { printable } from '../terminal/output.ts';
import { writeBackup } from './backup.ts';

interface DeleteOptions {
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
    .option('--yes', 'do not ask')
    .action(action(remove));
}

async function remove(cli: Cli, options: DeleteOptions, ref: string): Promise<void> {
  const id = await cli.selectCompany(ref);
  const { name, role } = (await cli.call('companies.list', {})).find((each) => each.id === id) ?? {};
  if (role !== 'owner') throw new UserError(`Only an owner can delete a company, and your role is ${role}.`);
  const backup = await confirm(cli, options, name ?? id);

  const made = backup ? await writeBackup(cli, {}, backup === true ? undefined : backup) : undefined;
  if (made) {
    const { checkBackup } = await import('../../link/backups/restore.ts');
    await checkBackup(made.path, { home: cli.home, passphrase: async () => '' });
  }
  await cli.call('companies.delete', {});
  if (defaultCompany(cli.home) === id) setDefaultCompany(cli.home, null);
  const undo = made ? ` To bring it back, run: company-agents restore ${made.path}` : '';
  await cli.print({ id, name, backup: made?.path ?? null }, () => printable(`Deleted ${name}.${undo}`));
}

/** Returns which backup to write. */
async function confirm(cli: Cli, { backup, yes }: DeleteOptions, name: string): Promise<string | boolean> {
  if (yes && backup !== undefined) return backup;
  if (cli.json || !process.stdin.isTTY) {
    throw new UserError(
      `This deletes ${name} for every member, and cannot be undone. Add --yes, and either --backup or --no-backup.`,
    );
  }
  const prompts = await import('@clack/prompts');
  const output = process.stderr;
  const cancelled = new UserError('Nothing was deleted.');
  const choice = backup ?? (await prompts.confirm({ message: 'Write a backup first?', output }));
  if (typeof choice === 'symbol') throw cancelled;
  const message = printable(`This deletes ${name} for every member. Type its name to go on`);
  if (!yes && (await prompts.text({ message, output })) !== name) throw cancelled;
  return choice;
}
