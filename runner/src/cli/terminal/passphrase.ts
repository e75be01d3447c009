import { Option } from 'commander';
import { UserError } from '../../base/errors.ts';
import type { Cli } from './cli.ts';
import { readTextFile } from './options.ts';
import { ask, canAsk } from './prompt.ts';

export interface PassphraseOptions {
  passphraseFile?: string;
}

/** There is no flag for the passphrase itself, which every user of the machine could read in `ps`. */
export const passphraseOption = () =>
  new Option(
    '--passphrase-file <file>',
    'read the passphrase from this file or - (else CA_PASSPHRASE, or a prompt)',
  );

/** A new passphrase that is typed is asked for twice. */
export async function readPassphrase(
  cli: Cli,
  { passphraseFile }: PassphraseOptions,
  kind: 'new' | 'known',
): Promise<string> {
  if (passphraseFile) return readTextFile(passphraseFile).replace(/\n+$/, '');
  if (process.env.CA_PASSPHRASE) return process.env.CA_PASSPHRASE;
  if (!canAsk(cli)) {
    throw new UserError('Give the passphrase with --passphrase-file, or in CA_PASSPHRASE.');
  }
  const passphrase = await ask(
    'password',
    kind === 'new' ? 'Choose a passphrase of 12 characters or more' : 'Passphrase',
  );
  if (kind === 'known' || passphrase === (await ask('password', 'Type it again'))) return passphrase;
  throw new UserError('The two passphrases differ.');
}
