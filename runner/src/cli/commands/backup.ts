import { passphrase as passphraseRule } from '@company-agents/shared/contract/invites';
import { parse } from '@company-agents/shared/parse';
import { type Command, Option } from 'commander';
import { defaultFileName } from '../../link/archives/names.ts';
import { action, type Cli } from '../terminal/cli.ts';
import { newFilePath } from '../terminal/new-file.ts';
import { formatCount, printable } from '../terminal/output.ts';
import { type PassphraseOptions, passphraseOption, readPassphrase } from '../terminal/passphrase.ts';
import { readKit } from './key.ts';

export const withKeysOption = () =>
  new Option('--with-keys', "include the company's keys under a passphrase, so the file restores anywhere");

export function addCommands(program: Command): void {
  program
    .command('backup [file]')
    .description('write a whole company, ledger and audit log included, to one encrypted file')
    .addOption(withKeysOption())
    .addOption(passphraseOption())
    .action(action(backup));

  program
    .command('restore <file>')
    .description("make a company from a backup, on this machine's control plane")
    .option('--kit <file>', 'open the backup with this recovery kit')
    .option('--check', 'only check that the backup opens and is whole')
    .addOption(passphraseOption())
    .action(action(restore));
}

export type BackupOptions = PassphraseOptions & { withKeys?: boolean };

async function backup(cli: Cli, options: BackupOptions, file?: string) {
  const made = await writeBackup(cli, options, file);
  if (needsHomeKeys(options, made))
    cli.note("warning: Only this company's machines can open it. Add --with-keys, or make a recovery kit.");
  await cli.print(made, () =>
    printable(`Wrote ${made.name} to ${made.path}: ${formatCount(made.rows)} rows.`),
  );
}

export async function writeBackup(cli: Cli, options: BackupOptions, file?: string) {
  const { backUp } = await import('../../link/backups/backup.ts');
  const path = newFilePath(file ?? defaultFileName(await cli.companyId(), 'backup'));
  const passphrase = holdsKeys(options)
    ? parse(passphraseRule, await readPassphrase(cli, options, 'new'), 'passphrase')
    : undefined;
  return backUp(cli.home, cli.call, path, passphrase);
}

export const holdsKeys = ({ withKeys, passphraseFile }: BackupOptions) => Boolean(withKeys || passphraseFile);

/** Whether only the company's own machines can open a backup. */
export const needsHomeKeys = (options: BackupOptions, made: Awaited<ReturnType<typeof writeBackup>>) =>
  !holdsKeys(options) && !made.opensWith.recoveryKitIds.length;

async function restore(
  cli: Cli,
  options: PassphraseOptions & { kit?: string; check?: boolean },
  path: string,
) {
  const backups = await import('../../link/backups/restore.ts');
  const kit = options.kit === undefined ? undefined : await readKit(cli, options.kit, options);
  const sources = { home: cli.home, kit, passphrase: () => readPassphrase(cli, options, 'known') };
  if (options.check) {
    const { header, manifest } = await backups.checkBackup(path, sources);
    const { rows, createdAt } = manifest.snapshot;
    return cli.print({ companyId: manifest.companyId, name: header.name, rows, createdAt }, () =>
      printable(`${path} is whole: ${formatCount(rows)} rows of ${header.name}, as of ${createdAt}.`),
    );
  }
  const company = await backups.restore(cli.call, path, sources);
  await cli.print(company, () =>
    printable(
      `Restored ${company.name}: ${formatCount(company.rows)} rows. This machine is its only device.\n` +
        'Bring each other one back with `invite --member NAME`, and make a new recovery kit.',
    ),
  );
}
