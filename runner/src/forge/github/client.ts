import { setTimeout as sleep } from 'node:timers/promises';
import { messageOf } from '@company-agents/shared/errors';
import { truncate } from '@company-agents/shared/text';
import { VERSION } from '@company-agents/shared/version';
import { Octokit } from '@octokit/core';
import { paginateRest } from '@octokit/plugin-paginate-rest';
import { throttling } from '@octokit/plugin-throttling';
import { ForgeError, isFault } from '../forge.ts';
import { PAGE_SIZE, Transport } from './transport.ts';

const Throttled = Octokit.plugin(paginateRest, throttling);
export type Api = InstanceType<typeof Throttled>;

const API_VERSION = '2022-11-28';
const RETRY_MS = [500, 2000];
/** A rate limit that ends this soon is waited for. A longer one fails each call, with no request, until it ends. */
const LONGEST_WAIT_MS = 10_000;
const UNSTATED_LIMIT_SEC = 60;
const MOST_ITEMS = 5000;

/** The parameters that every request about one repository has. */
export interface Scope {
  owner: string;
  repo: string;
  request: { signal: AbortSignal };
}

export interface Session {
  /** Runs requests, and runs all of them again after a passing failure. A change must first look whether it was made. */
  attempt<Result>(action: (api: Api, scope: Scope) => Promise<Result>): Promise<Result>;
}

/** One token's requests to one host. */
export class Client {
  readonly api: string;
  readonly token: string;
  readonly #source: string;
  readonly #octokit: Api;
  #limitedUntil = 0;

  constructor(api: string, token: string, source: string) {
    [this.api, this.token, this.#source] = [api, token, source];
    // The plugin paces writes and recognises limits. Its own waiting cannot be aborted, so it is told not to retry.
    const onLimit = (seconds: number) => this.#rest(seconds);
    const quiet = () => {};
    this.#octokit = new Throttled({
      auth: token,
      baseUrl: api,
      userAgent: `company-agents/${VERSION}`,
      request: { fetch: new Transport(api).fetch },
      log: { debug: quiet, info: quiet, warn: quiet, error: quiet },
      throttle: { id: api, onRateLimit: onLimit, onSecondaryRateLimit: onLimit },
    });
    this.#octokit.hook.before('request', ({ headers }) => {
      headers['x-github-api-version'] = API_VERSION;
    });
  }

  session(repository: Omit<Scope, 'request'>, signal: AbortSignal): Session {
    const name = `${repository.owner}/${repository.repo}`;
    return {
      attempt: async (action) => {
        for (let tries = 0; ; tries++) {
          await this.#waitOutLimit(signal);
          try {
            return await action(this.#octokit, { ...repository, request: { signal } });
          } catch (cause) {
            const error = this.#explain(cause, name);
            if (!isFault(error, 'unavailable') || tries === RETRY_MS.length || signal.aborted) throw error;
            await sleep(RETRY_MS[tries], undefined, { signal });
          }
        }
      },
    };
  }

  #rest(seconds: number): void {
    this.#limitedUntil = Math.max(this.#limitedUntil, Date.now() + seconds * 1000);
  }

  async #waitOutLimit(signal: AbortSignal): Promise<void> {
    const ms = this.#limitedUntil - Date.now();
    if (ms > LONGEST_WAIT_MS) throw this.#limited();
    if (ms > 0) await sleep(ms, undefined, { signal });
  }

  #limited(): ForgeError {
    const until = new Date(this.#limitedUntil).toISOString();
    return new ForgeError(
      'unavailable',
      `${this.api} limits the rate of this machine's token until ${until}.`,
    );
  }

  #explain(error: unknown, repository: string): unknown {
    const { status, response, cause } = error as {
      status?: number;
      response?: { headers: Record<string, string> };
      cause?: unknown;
    };
    if (cause instanceof ForgeError) return cause;
    if (!status) return error;
    const said = truncate(messageOf(error).replaceAll(this.token, '[redacted]').replace(/\s+/g, ' '), 300);
    const retryAfter = Number(response?.headers['retry-after']);
    if (retryAfter > 0) this.#rest(retryAfter);
    else if (status === 429 && this.#limitedUntil <= Date.now()) this.#rest(UNSTATED_LIMIT_SEC);
    if (status === 401)
      return new ForgeError(
        'refused',
        `${this.api} refused the token from ${this.#source}, which may have expired or been revoked: ${said}`,
      );
    if ((status === 403 || status === 429) && this.#limitedUntil > Date.now()) return this.#limited();
    if (status === 403 || status === 404 || status === 410)
      return new ForgeError(
        'lacking',
        `In ${repository} that does not exist, or the token from ${this.#source} does not reach it: ${said}`,
      );
    return status >= 500
      ? new ForgeError('unavailable', `${this.api} did not answer properly: ${said}`)
      : new ForgeError('invalid', `GitHub refused a request about ${repository}: ${said}`);
  }
}

export const PAGED = { per_page: PAGE_SIZE };

/** Reads a list to its end. */
export async function allOf<Item>(pages: AsyncIterable<{ data: Item[] }>): Promise<Item[]> {
  const items: Item[] = [];
  for await (const { data } of pages) {
    if (items.push(...data) > MOST_ITEMS)
      throw new ForgeError('invalid', `A list on GitHub is over the limit of ${MOST_ITEMS} items.`);
  }
  return items;
}
