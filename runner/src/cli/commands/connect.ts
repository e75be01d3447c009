import type { Seated } from '@company-agents/shared/contract/invites';
import { type Command, Option } from 'commander';
import { action, type Cli } from '../terminal/cli.ts';
import { readTextFile } from '../terminal/options.ts';
import { printable } from '../terminal/output.ts';

export const switchOption = () =>
  new Option('--switch', 'leave the control plane that this home uses now; nothing on it is deleted');

export function addCommands(program: Command): void {
  program
    .command('connect <url>')
    .description('before `up`: make this machine an owner on a control plane')
    .addOption(
      new Option('--setup-token <token>', "the control plane's setup token")
        .env('CA_SETUP_TOKEN')
        .makeOptionMandatory(),
    )
    .addOption(switchOption())
    .action(action(connect));

  program
    .command('join <code>')
    .description('before `up`: join a company with an invite code, or with - to read it from stdin')
    .option('--name <name>', "your name, unless the invite sets one (default: this machine's)")
    .addOption(switchOption())
    .action(action(join));

  program
    .command('disconnect')
    .description('before `up`: go back to the embedded control plane; keys and memberships are kept')
    .action(action(disconnect));
}

export function connectOptions(cli: Cli, options: { switch?: boolean }) {
  return { home: cli.home, switch: options.switch, warn: (text: string) => cli.note(`warning: ${text}`) };
}

export function describeSeat({ company, member, url }: Seated & { url: string }): string {
  return printable(
    `Joined ${company.name} at ${url} as ${member.name} (${member.role}). Start this machine with: company-agents up`,
  );
}

async function connect(cli: Cli, options: { setupToken: string; switch?: boolean }, url: string) {
  const { connectAsOwner } = await import('../../daemon/connect.ts');
  const connected = await connectAsOwner(connectOptions(cli, options), url, options.setupToken.trim());
  await cli.print(
    connected,
    () => `Connected to ${connected.url}. Start this machine with: company-agents up`,
  );
}

async function join(cli: Cli, options: { name?: string; switch?: boolean }, code: string): Promise<void> {
  const { joinByInvite } = await import('../../daemon/connect.ts');
  const text = code === '-' ? readTextFile(code) : code;
  const joined = await joinByInvite(connectOptions(cli, options), text, options.name);
  await cli.print(joined, () => describeSeat(joined));
}

async function disconnect(cli: Cli): Promise<void> {
  const url = (await import('../../daemon/connect.ts')).disconnect(cli.home) ?? null;
  await cli.print({ url }, () => (url ? `Disconnected from ${url}.` : 'This home was not connected.'));
}
