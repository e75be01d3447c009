import { type IncomingMessage, validateHeaderName, validateHeaderValue } from 'node:http';
import { UserError } from '../../base/errors.ts';
import { openRequest } from '../../base/outgoing.ts';
import { DEFAULT_TIMEOUT_MS } from '../../config/defaults.ts';

export interface HttpRequest {
  url: string;
  /** Defaults to POST. */
  method?: string;
  headers?: Record<string, string>;
  /** Text is sent as it is, and anything else as JSON. */
  body?: unknown;
  /** How long to wait for the response to begin. Defaults to 15 s. */
  timeoutMs?: number;
}

/** @internal Refuses what cannot be sent, without quoting it: a URL or a header may hold a secret. */
export function checkRequest({ url, headers = {} }: HttpRequest): URL {
  const parsed = URL.parse(url);
  if (!parsed || !/^https?:$/.test(parsed.protocol))
    throw new UserError("The agent's url must be a whole http:// or https:// address.");
  for (const [name, value] of Object.entries(headers)) {
    try {
      validateHeaderName(name);
      validateHeaderValue(name, value);
    } catch {
      throw new UserError(`The header ${JSON.stringify(name)} holds a character that HTTP does not allow.`);
    }
  }
  return parsed;
}

/** @internal Unlike `fetch`, this follows no redirect with our headers, and lets a stream stay quiet for an hour. */
export function sendRequest(url: URL, request: HttpRequest, signal?: AbortSignal): Promise<IncomingMessage> {
  const { method = 'POST', headers, body, timeoutMs = DEFAULT_TIMEOUT_MS } = request;
  const isJson = body !== undefined && typeof body !== 'string';
  return new Promise((resolve, reject) => {
    const outgoing = openRequest(url, {
      method,
      headers: { ...(isJson && { 'content-type': 'application/json' }), ...headers },
      connection: 'own',
      signal,
    });
    const timer = setTimeout(
      () => outgoing.destroy(new Error(`no answer within ${timeoutMs} ms`)),
      timeoutMs,
    );
    outgoing.once('response', resolve).on('error', reject);
    for (const event of ['response', 'close']) outgoing.once(event, () => clearTimeout(timer));
    outgoing.end(isJson ? JSON.stringify(body) : body);
  });
}
