import { lookup } from 'node:dns';
import type { IncomingHttpHeaders, IncomingMessage } from 'node:http';
import { isIP, type LookupFunction } from 'node:net';
import { promisify } from 'node:util';
import { gunzip } from 'node:zlib';
import { ApiError, messageOf } from '@company-agents/shared/errors';
import { LIMITS } from '@company-agents/shared/limits';
import { VERSION } from '@company-agents/shared/version';
import { UserError } from '../../../base/errors.ts';
import { openRequest } from '../../../base/outgoing.ts';
import { proxyEnvFor } from '../../../base/proxy.ts';
import { mayConnect } from './addresses.ts';

/** The user agent name to match in robots.txt. */
export const ROBOT_NAME = 'CompanyAgents';
const TIMEOUT_MS = 30_000;
const REDIRECTS = [301, 302, 303, 307, 308];

export interface DownloadOptions {
  allowPrivate: string[];
  mostBytes: number;
  signal: AbortSignal;
  /** Called as bytes arrive. */
  count(bytes: number): void;
  /** May refuse or delay each request, redirects included. */
  before?(url: URL): Promise<void>;
}

export interface Download {
  url: URL;
  status: number;
  headers: IncomingHttpHeaders;
  body: Buffer;
}

/** GETs a URL that an agent or a stranger chose, without reaching a private address on the way. */
export async function download(start: string | URL, options: DownloadOptions): Promise<Download> {
  let url = webUrl(start);
  for (let hop = 0; hop <= LIMITS.redirects; hop++) {
    await options.before?.(url);
    const answer = await requestOnce(url, options);
    if (!REDIRECTS.includes(answer.status) || !answer.headers.location) return answer;
    url = webUrl(answer.headers.location, url);
  }
  throw new UserError(`${start} redirects more than ${LIMITS.redirects} times.`);
}

export function webUrl(text: string | URL, base?: URL): URL {
  const url = URL.parse(String(text), base?.href);
  if (!url || !/^https?:$/.test(url.protocol)) throw new UserError(`${text} is not an http or https URL.`);
  if (url.username || url.password) throw new UserError('A URL with a user name or password is refused.');
  return url;
}

async function requestOnce(url: URL, options: DownloadOptions): Promise<Download> {
  const { allowPrivate, mostBytes, count } = options;
  const literal = url.hostname.replace(/^\[|\]$/g, '');
  // Node looks up only names, so a literal address is checked here.
  if (isIP(literal) && !mayConnect(url, literal, allowPrivate)) throw refusal(url);
  const timeout = AbortSignal.timeout(TIMEOUT_MS);
  const settings = {
    // A connection from a pool would skip the check.
    connection: (await mayUseProxy(url, allowPrivate)) ? ('own' as const) : ('direct' as const),
    lookup: checkedLookup(url, allowPrivate),
    signal: AbortSignal.any([options.signal, timeout]),
    headers: { 'user-agent': `${ROBOT_NAME}/${VERSION}`, 'accept-encoding': 'gzip' },
  };
  try {
    const response = await new Promise<IncomingMessage>((resolve, reject) => {
      openRequest(url, settings, resolve).on('error', reject).end();
    });
    const chunks: Buffer[] = [];
    let size = 0;
    for await (const chunk of response) {
      size += chunk.length;
      count(chunk.length);
      if (size > mostBytes) throw new RangeError();
      chunks.push(chunk);
    }
    const { statusCode: status = 0, headers } = response;
    const raw = Buffer.concat(chunks);
    const zipped = size > 0 && headers['content-encoding'] === 'gzip';
    return {
      url,
      status,
      headers,
      body: zipped ? await promisify(gunzip)(raw, { maxOutputLength: mostBytes }) : raw,
    };
  } catch (error) {
    if (error instanceof ApiError) throw error;
    if (error instanceof RangeError) throw new UserError(`${url} is over the limit of ${mostBytes} bytes.`);
    const why = timeout.aborted
      ? `no whole answer within ${TIMEOUT_MS / 1000} s`
      : messageOf(error) || 'no connection';
    throw new UserError(`Could not fetch ${url}: ${why}.`);
  }
}

/**
 * A proxy looks the name up again, and could be given another address. So only HTTPS goes through one, where a
 * private server would lack the name's certificate, and only to a name that is allowed or is public as seen from here.
 */
export async function mayUseProxy(url: URL, allowPrivate: string[], resolve = lookup, env = process.env) {
  if (url.protocol !== 'https:' || !proxyEnvFor(url, env)) return false;
  if (mayConnect(url, '', allowPrivate)) return true;
  const hostname = url.hostname.replace(/^\[|\]$/g, '');
  return new Promise<boolean>((done) =>
    resolve(hostname, { all: true }, (error, found) =>
      done(!error && found.every(({ address }) => mayConnect(url, address, allowPrivate))),
    ),
  );
}

/** Checks the addresses that the socket will actually use, which prevents DNS rebinding. */
export function checkedLookup(url: URL, allowPrivate: string[], resolve = lookup): LookupFunction {
  return (hostname, options, done) => {
    resolve(hostname, { ...options, all: true }, (error, found) => {
      if (error) return done(error, []);
      const allowed = found.filter(({ address }) => mayConnect(url, address, allowPrivate));
      const [first] = allowed;
      if (!first) return done(refusal(url), []);
      return options.all ? done(null, allowed) : done(null, first.address, first.family);
    });
  };
}

function refusal({ host }: URL): ApiError {
  return new ApiError(
    'permission_denied',
    `${host} is a private address. Only this machine's owner can allow it, with allowPrivate in config.json.`,
  );
}
