import { fstatSync } from 'node:fs';
import type { Command } from 'commander';
import { openInBrowser } from '../../host/browser.ts';
import { action, type Cli } from '../terminal/cli.ts';

export function addCommands(program: Command): void {
  program
    .command('open')
    .description('open the dashboard with a sign-in link that works once')
    .option('--no-browser', 'only print the link')
    .action(action(open));
}

async function open(cli: Cli, { browser }: { browser: boolean }): Promise<void> {
  const link = await cli.call('sessions.link', {});
  await cli.print(link, () => link.url);
  if (cli.json) return;
  cli.note('The link works once, within 5 minutes.');
  if (!browser || !process.stdout.isTTY) return;
  openInBrowser(link.url, () => cli.note('No browser could be started. Paste the link into one.'));
}

/** What `up` says of the dashboard. A file or the journal keeps what it is given, so they get no link. */
export function signInOffer(makeLink: () => { url: string }): { signInUrl: string | null; line: string } {
  if (fstatSync(process.stdout.fd).isFile() || (process.env.JOURNAL_STREAM && !process.stdout.isTTY)) {
    return {
      signInUrl: null,
      line: 'Dashboard: run `company-agents open`. No sign-in link is written to a log.',
    };
  }
  const { url } = makeLink();
  return {
    signInUrl: url,
    line: `Dashboard: ${url}\nThat link works once, within 5 minutes. \`company-agents open\` makes another.`,
  };
}
