import { setTimeout as sleep } from 'node:timers/promises';
import { type Command, Option } from 'commander';
import { connectedUrl } from '../../base/connection-file.ts';
import { UserError } from '../../base/errors.ts';
import { tryLock } from '../../base/file-lock.ts';
import { action, type Cli } from '../terminal/cli.ts';
import { terminalNotices } from '../terminal/notices.ts';
import { printable } from '../terminal/output.ts';
import { ask, canAsk } from '../terminal/prompt.ts';

const POLL_MS = 250;

const WHERE_TO = `A team shares a control plane that all its machines can reach. It cannot read your work. Start one:
  on Cloudflare:   company-agents deploy    (it prints the address and the setup token)
  on any server:   CA_SETUP_TOKEN=A-LONG-SECRET company-agents serve    (behind HTTPS or a VPN)`;

export function addCommands(program: Command): void {
  program
    .command('share [url]')
    .description("go from a laptop to a team: move this machine's companies to a control plane, and invite")
    .addOption(new Option('--setup-token <token>', "the control plane's setup token").env('CA_SETUP_TOKEN'))
    .action(action(share));
}

async function share(cli: Cli, options: { setupToken?: string }, address?: string): Promise<void> {
  const current = connectedUrl(cli.home);
  if (current)
    throw new UserError(`This machine uses ${current} already. Add someone with: company-agents invite`);
  if (!canAsk(cli) && !(address && options.setupToken))
    throw new UserError(`${WHERE_TO}\nThen run: company-agents share URL --setup-token TOKEN`);
  if (!address) cli.note(WHERE_TO);
  const url = address ?? (await ask('text', "The control plane's address"));
  const setupToken = (options.setupToken ?? (await ask('password', 'Its setup token'))).trim();
  await runnerStopped(cli);

  const { moveToTeam } = await import('./share-move.ts');
  const moved = await moveToTeam(cli, { url, setupToken, notify: terminalNotices(cli.json) });
  await cli.print(moved, () =>
    printable(
      [
        `This machine now uses ${moved.url}. Start it again with: company-agents up`,
        ...moved.companies.map(
          ({ name, invite }) =>
            `\nTo join ${name}, a colleague runs this within a day. It unlocks the company key, so send it privately.\n  company-agents join ${invite.code}`,
        ),
        '\n`company-agents invite` makes another. Make a new recovery kit, and give the senders of any webhooks the new host name.',
      ].join('\n'),
    ),
  );
}

/** Whatever a running machine did after the copy was taken would stay behind. */
async function runnerStopped(cli: Cli): Promise<void> {
  const isRunning = () => {
    using lock = tryLock(cli.home, 'runner');
    return !lock;
  };
  if (!isRunning()) return;
  const stop = 'Stop `company-agents up` first. Ctrl-C there lets its runs finish.';
  if (!canAsk(cli)) throw new UserError(stop);
  cli.note(`${stop} Waiting for it…`);
  while (isRunning()) await sleep(POLL_MS);
}
