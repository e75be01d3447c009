import type { Command } from 'commander';
import { action, type Cli } from '../cli.ts';

export function addConnectCommand(program: Command): void {
  program
    .command('connect <url>')
    .description('before `up`: make this machine an owner on a control plane')
    .requiredOption('--setup-token <token>', "the control plane's setup token")
    .action(action(connect));
}

async function connect(cli: Cli, { setupToken }: { setupToken: string }, url: string): Promise<void> {
  const { connectAsOwner } = await import('../../machine/connect.ts');
  const connected = await connectAsOwner(cli.home, url, setupToken);
  await cli.print(
    connected,
    () => `Connected to ${connected.url}. Start this machine with: company-agents up`,
  );
}
