import type { IncomingHttpHeaders, IncomingMessage } from 'node:http';
import { text } from 'node:stream/consumers';
import type { Upstream } from '../../adapters/credentials/plan.ts';
import { decoded } from './bodies.ts';
import { count, type ModelRequest, object } from './formats/format.ts';
import { endToEnd } from './relay.ts';
import { upstreamUrl } from './routes.ts';
import { send } from './send.ts';

/** Where the providers' SDKs put a key. Gemini's may put it in the query, as `key`. */
export const KEY_HEADERS = ['authorization', 'x-api-key', 'x-goog-api-key', 'api-key'];
const COUNTER_MS = 15_000;

/** A runtime's request as it goes to the provider: with the key where the run's token was. */
export interface ProviderCall {
  /** The provider, by its name in the price table. */
  name: string;
  path: string;
  send(body: Buffer, signal: AbortSignal): Promise<IncomingMessage>;
  /** The provider's count of a prompt, if it has a counter and that answers. */
  count(counter: Counter | undefined, signal: AbortSignal): Promise<number | undefined>;
  hideKeys(text: string): string;
}

type Counter = ReturnType<NonNullable<ModelRequest['counter']>>;

export function providerCall(
  upstream: Upstream,
  request: IncomingMessage,
  { path, query, token }: { path: string; query: URLSearchParams; token: string },
  hideKeys: ProviderCall['hideKeys'],
): ProviderCall {
  const passed = Object.entries(endToEnd(request.headers)).filter(
    ([name, value]) => !KEY_HEADERS.includes(name) && !String(value).includes(token),
  );
  const keyInQuery = query.has('key');
  query.delete('key');

  async function sendTo(url: URL, body: Buffer, signal: AbortSignal) {
    const credentials =
      (await upstream.signIn?.headers()) ?? withKey(request.headers, keyInQuery, upstream.key);
    const headers = { ...Object.fromEntries(passed), ...credentials, 'accept-encoding': 'identity' };
    const answer = await send({ url, method: request.method ?? 'POST', headers, body, signal });
    if (answer.statusCode === 401) upstream.signIn?.expire?.();
    return answer;
  }

  return {
    name: /(^|\.)openrouter\.ai$/.test(new URL(upstream.url).hostname) ? 'openrouter' : upstream.name,
    path,
    hideKeys,
    send: (body, signal) => sendTo(upstreamUrl(upstream.url, path, query), body, signal),
    async count(counter, signal) {
      if (!counter) return undefined;
      const url = upstreamUrl(
        upstream.url,
        counter.path,
        new URLSearchParams([...query].filter(([name]) => name !== 'alt')),
      );
      try {
        const patience = AbortSignal.any([signal, AbortSignal.timeout(COUNTER_MS)]);
        const answer = await sendTo(url, Buffer.from(JSON.stringify(counter.body)), patience);
        return count(object(JSON.parse(await text(decoded(answer))))[counter.field]) || undefined;
      } catch {
        // Many gateways have no counter, and the bound by bytes still holds.
        return undefined;
      }
    },
  };
}

function withKey(sent: IncomingHttpHeaders, keyInQuery: boolean, key: string | undefined) {
  const names = [...KEY_HEADERS.filter((name) => sent[name]), ...(keyInQuery ? ['x-goog-api-key'] : [])];
  return key
    ? Object.fromEntries(names.map((name) => [name, name === 'authorization' ? `Bearer ${key}` : key]))
    : {};
}
