import type { Command } from 'commander';
import { UserError } from '../../user-error.ts';
import { action, type Cli } from '../cli.ts';
import { terminalNotices } from '../notices.ts';
import { port } from '../options.ts';
import { StopSignals } from '../signals.ts';

export function addServeCommand(program: Command): void {
  program
    .command('serve')
    .description('run a control plane alone, for machines to connect to; its setup token is CA_SETUP_TOKEN')
    .option('--host <host>', 'the address to listen on', '127.0.0.1')
    .option('--port <port>', 'the port; 0 picks a free one', port, 8787)
    .action(action(serve));
}

async function serve(cli: Cli, { host, port }: { host: string; port: number }): Promise<void> {
  const setupToken = process.env.CA_SETUP_TOKEN;
  if (!setupToken)
    throw new UserError(
      'Set CA_SETUP_TOKEN to a long random secret. Whoever has it can connect as an owner.',
    );
  using signals = new StopSignals();
  const notify = terminalNotices(cli.json);
  const { startControlPlane } = await import('../../embedded/control-plane.ts');
  await using plane = await startControlPlane({ home: cli.home, setupToken, notify, host, port });
  await cli.print(
    { url: plane.url },
    () => `The control plane is up at ${plane.url}, with its state in ${cli.home.root}.`,
  );
  await signals.next();
}
