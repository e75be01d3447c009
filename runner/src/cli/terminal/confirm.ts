import { UserError } from '../../base/errors.ts';
import type { Cli } from './cli.ts';

/** Asks the person to approve the commands that were just shown. */
export async function askApproval(cli: Cli): Promise<void> {
  if (cli.json || !process.stdin.isTTY) throw new UserError('Add --yes to approve it.');
  const { confirm } = await import('@clack/prompts');
  if ((await confirm({ message: 'Approve exactly this?', initialValue: false })) !== true)
    throw new UserError('Not approved.');
}
