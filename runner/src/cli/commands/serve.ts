import { once } from 'node:events';
import { createServer } from 'node:net';
import type { Command } from 'commander';
import { errorCode, UserError } from '../../base/errors.ts';
import { proxiedFetch } from '../../base/outgoing.ts';
import { action, type Cli } from '../terminal/cli.ts';
import { terminalNotices } from '../terminal/notices.ts';
import { port } from '../terminal/options.ts';
import { StopSignals } from '../terminal/signals.ts';

const SHORT_TOKEN_CHARS = 16;

export function addCommands(program: Command): void {
  program
    .command('serve')
    .description('run a control plane alone, for machines to connect to; its setup token is CA_SETUP_TOKEN')
    .option('--host <host>', 'the address to listen on', '127.0.0.1')
    .option('--port <port>', 'the port; 0 picks a free one', port, 8787)
    .action(action(serve));
}

async function serve(cli: Cli, { host, port }: { host: string; port: number }): Promise<void> {
  const setupToken = process.env.CA_SETUP_TOKEN?.trim() ?? '';
  if (!/^[!-~]+$/.test(setupToken)) {
    throw new UserError(
      'Set CA_SETUP_TOKEN to a long random secret, in ASCII with no spaces. Whoever has it can connect as an owner.',
    );
  }
  using signals = new StopSignals();
  const notify = terminalNotices(cli.json);
  const address = await checkAddress(host, port);
  const { startControlPlane } = await import('../../host/workerd/control-plane.ts');
  await using plane = await startControlPlane({ home: cli.home, setupToken, notify, host: address, port });
  // This migrates the directory, so a damaged one is heard of now.
  const health = await proxiedFetch(`${plane.url}/healthz`);
  if (!health.ok) throw new UserError(`The control plane did not start: ${await health.text()}`);

  if (setupToken.length < SHORT_TOKEN_CHARS) notify('warn', 'CA_SETUP_TOKEN is short enough to be guessed.');
  if (!/^(127\.|::1$)/.test(address)) {
    notify(
      'warn',
      `Listening on ${host} in plain HTTP, which shows tokens to the network. Put TLS or a VPN in front.`,
    );
  }
  await cli.print(
    { url: plane.url },
    () => `The control plane is up at ${plane.url}, with its state in ${cli.home.root}.`,
  );
  await signals.next();
}

/** Tries the address first, since workerd reports a bad one only as a failure to start. Answers with its IP. */
async function checkAddress(host: string, port: number): Promise<string> {
  const probe = createServer();
  try {
    await once(probe.listen(port, host), 'listening');
  } catch (error) {
    if (['EADDRNOTAVAIL', 'ENOTFOUND', 'EAI_AGAIN'].includes(errorCode(error) ?? '')) {
      throw new UserError(`${host} is not an address of this machine. Choose another with --host.`);
    }
    throw (await import('../../gateway/server.ts')).portError(error, port);
  }
  const { address } = probe.address() as { address: string };
  await once(probe.close(), 'close');
  return address;
}
