import { proxiedFetch } from '../../base/outgoing.ts';
import { ForgeError } from '../forge.ts';

export const PAGE_SIZE = 100;
const REQUEST_MS = 30_000;
const REDIRECTS = [301, 302, 307, 308];
const MOST_REDIRECTS = 3;
const CACHE_CHARS = 16 * 1024 * 1024;

interface Cached {
  etag: string;
  body: string;
  headers: Headers;
}

/** Octokit's `fetch`. It keeps the token to one origin, and makes every read a conditional request. */
export class Transport {
  readonly #origin: string;
  /** The least recently used comes first. */
  readonly #cache = new Map<string, Cached>();
  #cachedChars = 0;

  constructor(api: string) {
    this.#origin = new URL(api).origin;
  }

  // The paging plugin reads an answer's address, which one that is made here lacks.
  fetch = async (url: string, init: RequestInit): Promise<Response> =>
    Object.defineProperty(await this.#send(url, init), 'url', { value: url });

  async #send(url: string, init: RequestInit): Promise<Response> {
    // The address of a next page comes from the server.
    if (new URL(url).origin !== this.#origin)
      throw new ForgeError('invalid', `${this.#origin} named a page on another host, which was not read.`);
    const headers = new Headers(init.headers);
    const cached = init.method === 'GET' ? this.#cache.get(url) : undefined;
    if (cached) headers.set('if-none-match', cached.etag);
    const signal = AbortSignal.any([init.signal ?? [], AbortSignal.timeout(REQUEST_MS)].flat());
    const response = await this.#follow(new URL(url), { ...init, headers, signal });
    if (cached && response.status === 304) return this.#keep(url, cached);

    const etag = response.headers.get('etag');
    if (init.method !== 'GET' || response.status !== 200 || !etag || !isJson(response)) return response;
    return this.#keep(url, { etag, body: await response.text(), headers: response.headers });
  }

  /** A renamed repository redirects within the host. A job's log is on another, which is not sent the token. */
  async #follow(first: URL, init: RequestInit & { headers: Headers }): Promise<Response> {
    for (let [url, count] = [first, 0]; ; count++) {
      const response = await proxiedFetch(url, init);
      const location = REDIRECTS.includes(response.status) && response.headers.get('location');
      if (!location) return response;
      await response.body?.cancel();
      url = new URL(location, url);
      const leaves = url.origin !== this.#origin;
      if (count === MOST_REDIRECTS || (leaves && (init.method !== 'GET' || url.protocol !== first.protocol)))
        throw new ForgeError(
          'invalid',
          `${this.#origin} redirected to ${url.origin}, which was not followed.`,
        );
      if (leaves) init.headers.delete('authorization');
    }
  }

  #keep(url: string, answer: Cached): Response {
    this.#forget(url);
    if (!isFullLastPage(answer)) {
      this.#cache.set(url, answer);
      this.#cachedChars += answer.body.length;
    }
    for (const oldest of this.#cache.keys()) {
      if (this.#cachedChars <= CACHE_CHARS) break;
      this.#forget(oldest);
    }
    return new Response(answer.body, { headers: answer.headers });
  }

  #forget(url: string): void {
    this.#cachedChars -= this.#cache.get(url)?.body.length ?? 0;
    this.#cache.delete(url);
  }
}

const isJson = ({ headers }: Response) => /^application\/json/.test(headers.get('content-type') ?? '');

/** Such a page stays the same when another follows it, so a 304 would hide the link to that one. */
const isFullLastPage = ({ body, headers }: Cached): boolean =>
  body.startsWith('[') &&
  !headers.get('link')?.includes('rel="next"') &&
  JSON.parse(body).length >= PAGE_SIZE;
