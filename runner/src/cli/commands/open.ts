import { fstatSync } from 'node:fs';
import type { Command } from 'commander';
import { UserError } from '../../base/errors.ts';
import { action, type Cli } from '../terminal/cli.ts';
import { ago, shortId } from '../terminal/output.ts';
import { openLink } from '../terminal/web.ts';

export function addCommands(program: Command): void {
  program
    .command('open')
    .description('open the dashboard with a sign-in link that works once')
    .option('--no-browser', 'only print the link')
    .option(
      '--phone [address]',
      'show the link as a QR code; the first time, give an HTTPS address that leads here, and `off` to end it',
    )
    .action(action(open));

  const session = program.command('session').description('the browsers that are signed in to the dashboard');
  session.command('list').description('list them, most recently used first').action(action(list));
  session
    .command('revoke [sessions...]')
    .description('sign browsers out')
    .option('--all', 'every one')
    .action(action(revoke));
}

async function open(cli: Cli, { browser, phone }: { browser: boolean; phone?: string | true }) {
  if (phone === undefined) return openLink(cli, await cli.call('sessions.link', {}), browser);
  if (phone === true) return showCode(cli);
  const phoneUrl = /^(off|none)$/i.test(phone) ? null : phone.includes('://') ? phone : `https://${phone}`;
  await cli.call('settings.update', { body: { phoneUrl } });
  if (phoneUrl) return showCode(cli);
  return cli.print({ phoneUrl }, () => 'Phone access is off, and every phone is signed out.');
}

async function showCode(cli: Cli): Promise<void> {
  const link = await cli.call('sessions.phoneLink', {});
  await cli.print(link, async () => {
    const { renderUnicodeCompact } = await import('uqr');
    // Its blocks are the light modules, so the colours are fixed for a terminal with a light theme.
    const paint = (row: string) => (process.stdout.isTTY ? `\x1b[97;40m${row}\x1b[0m` : row);
    return [...renderUnicodeCompact(link.url, { border: 4 }).split('\n').map(paint), link.url].join('\n');
  });
  if (!cli.json)
    cli.note(
      `Scan it with your phone. It works once, within 5 minutes. ${new URL(link.url).origin} must lead to ${cli.gatewayUrl}.`,
    );
}

async function list(cli: Cli): Promise<void> {
  await cli.printTable(await cli.call('sessions.list', {}), 'No browser is signed in.', [
    { heading: 'session', cell: ({ id }) => shortId(id) },
    { heading: 'browser', cell: ({ browser }) => browser },
    { heading: 'through', cell: ({ phoneUrl }) => phoneUrl ?? 'this machine' },
    { heading: 'signed in', cell: ({ createdAt }) => ago(createdAt) },
    { heading: 'last used', cell: ({ lastUsedAt }) => ago(lastUsedAt) },
  ]);
}

async function revoke(cli: Cli, { all = false }: { all?: boolean }, ids: string[]): Promise<void> {
  if (all === ids.length > 0 || ids.includes(''))
    throw new UserError('Give either --all, or sessions from: company-agents session list');
  for (const sessionId of ids) await cli.call('sessions.revoke', { sessionId });
  const { revoked } = all ? await cli.call('sessions.revokeAll', {}) : { revoked: ids.length };
  await cli.print({ revoked }, () => `Signed out ${revoked} ${revoked === 1 ? 'browser' : 'browsers'}.`);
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
