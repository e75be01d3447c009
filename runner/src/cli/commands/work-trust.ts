import type { Command } from 'commander';
import { UserError } from '../../base/errors.ts';
import { action, type Cli } from '../terminal/cli.ts';
import { askApproval } from '../terminal/confirm.ts';
import { idOf } from '../terminal/lookups.ts';

type Kind = 'task' | 'project' | 'routine' | 'workflow';

/** This machine's permission to run set-up and check commands that were written elsewhere, or imported. */
export function addTrustCommands(noun: Command, kind: Kind): void {
  const target = async (cli: Cli, ref: string) => ({
    kind,
    ref: kind === 'routine' ? ref : await idOf(cli, kind, ref),
  });
  noun
    .command(`trust <${kind}>`)
    .description('show its set-up and check commands, and let this machine run exactly those')
    .option('--yes', 'do not ask')
    .action(
      action(async (cli, { yes }: { yes?: boolean }, ref: string) => trust(cli, await target(cli, ref), yes)),
    );
  noun
    .command(`distrust <${kind}>`)
    .description('stop this machine from running those commands on that repository')
    .action(
      action(async (cli, _, ref: string) =>
        cli.print(
          await cli.call('workTrust.revoke', await target(cli, ref)),
          () => 'This machine will not run those commands on that repository.',
        ),
      ),
    );
}

async function trust(cli: Cli, target: { kind: Kind; ref: string }, yes = false): Promise<void> {
  const { repository, commands, trusted, digest } = await cli.call('workTrust.get', target);
  if (!commands.length) throw new UserError(`That ${target.kind} has no set-up or check command to approve.`);
  cli.note(`This would run on your machine, in a clone of ${repository}:\n${commands.join('\n')}`);
  if (!yes && !trusted) await askApproval(cli);
  await cli.print(
    await cli.call('workTrust.grant', { ...target, body: { digest } }),
    () => 'Approved for that repository, until the commands change.',
  );
}
