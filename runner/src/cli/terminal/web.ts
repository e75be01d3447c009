import { openInBrowser } from '../../host/browser.ts';
import type { Cli } from './cli.ts';
import { shortId } from './output.ts';

/** The address of a page of the dashboard, such as `/tasks/12`. */
export async function pageUrl(cli: Cli, path: string): Promise<string> {
  return `${cli.gatewayUrl}/c/${shortId(await cli.companyId())}${path}`;
}

/** For `--web`: opens a page of the dashboard, signed in. */
export async function openPage(cli: Cli, path: string): Promise<void> {
  const link = await cli.call('sessions.link', {});
  await openLink(cli, { ...link, url: (await pageUrl(cli, path)) + new URL(link.url).hash });
}

export async function openLink(cli: Cli, link: { url: string }, browser = true): Promise<void> {
  await cli.print(link, () => link.url);
  if (cli.json) return;
  cli.note('The link works once, within 5 minutes.');
  if (!browser || !process.stdout.isTTY) return;
  openInBrowser(link.url, () => cli.note('No browser could be started. Paste the link into one.'));
}
