import { setTimeout as sleep } from 'node:timers/promises';
import { ApiError } from '@company-agents/shared/errors';
import robotsParser from 'robots-parser';
import { UserError } from '../../../base/errors.ts';
import { type DownloadOptions, download, ROBOT_NAME } from './download.ts';

/** RFC 9309 asks that at least 500 KiB be read. */
export const ROBOTS_BYTES = 1024 * 1024;
const REMEMBER_MS = 3_600_000;
const MOST_SITES = 100;
const LONGEST_WAIT_MS = 30_000;

interface Rules {
  isAllowed(url: string, agent: string): boolean | undefined;
  getCrawlDelay(agent: string): number | undefined;
}
/** Its published types describe an ES module, and it is CommonJS. */
const parseRules = robotsParser as unknown as (url: string, text: string) => Rules;

/** Each site's robots.txt rules, and when it may next be visited. */
export class Robots {
  readonly alive = true;
  readonly #sites = new Map<string, { rules: Rules; readAt: number; nextVisit: number }>();

  /** Waits out the site's crawl delay, or refuses the URL. */
  async admit(url: URL, options: DownloadOptions): Promise<void> {
    const site = await this.#siteOf(url.origin, options);
    if (site.rules.isAllowed(url.href, ROBOT_NAME) === false)
      throw new ApiError(
        'permission_denied',
        `The robots.txt of ${url.host} does not allow ${url.pathname}.`,
      );
    const wait = Math.max(0, site.nextVisit - Date.now());
    if (wait > LONGEST_WAIT_MS)
      throw new UserError(
        `${url.host} asks for a pause between visits. Try again in ${Math.ceil(wait / 1000)} s.`,
      );
    site.nextVisit = Date.now() + wait + (site.rules.getCrawlDelay(ROBOT_NAME) ?? 0) * 1000;
    if (wait) await sleep(wait, undefined, { signal: options.signal });
  }

  async stop(): Promise<void> {
    this.#sites.clear();
  }

  async #siteOf(origin: string, options: DownloadOptions) {
    const known = this.#sites.get(origin);
    if (known && Date.now() - known.readAt < REMEMBER_MS) return known;
    const address = `${origin}/robots.txt`;
    const { status, body } = await download(address, {
      ...options,
      mostBytes: ROBOTS_BYTES,
      before: undefined,
    });
    // By RFC 9309, a missing file allows everything, and a failing server nothing.
    if (status >= 500 || status === 429)
      throw new UserError(`${address} answered ${status}, so the site may not be crawled now.`);
    const rules = parseRules(address, status < 300 ? new TextDecoder().decode(body) : '');
    // Concurrent first visits must share one record.
    const site = Object.assign(this.#sites.get(origin) ?? { nextVisit: 0 }, { rules, readAt: Date.now() });
    this.#sites.set(origin, site);
    if (this.#sites.size > MOST_SITES) this.#sites.delete(this.#sites.keys().next().value as string);
    return site;
  }
}
