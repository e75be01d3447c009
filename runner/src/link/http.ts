import type { ClientRequest, IncomingMessage } from 'node:http';
import { text } from 'node:stream/consumers';
import { ApiError } from '@company-agents/shared/errors';
import { quotaSpent } from '@company-agents/shared/quotas';
import { openRequest } from '../base/outgoing.ts';
import { proxyEnvFor } from '../base/proxy.ts';

/** Cloudflare gives its error's code as plain text, in a page or in JSON, depending on the request. */
const CLOUDFLARE_CODE = /error(?:[ _]code)?[":\s]+(1\d{3})\b/i;
const CLOUDFLARE_CAUSES: Record<string, string> = {
  challenge:
    "Cloudflare asked for a browser's challenge. Turn off Bot Fight Mode and challenge rules for this host name",
  1010: 'Cloudflare took this for a bot. Use a domain of your own, and turn off Browser Integrity Check for it',
  1102: 'the Worker ran out of CPU time or memory. The Workers Paid plan allows more CPU time',
};

export interface HttpCall {
  method: string;
  path: string;
  headers: Record<string, string>;
  /** Bytes are sent as they are, and anything else as JSON. */
  body?: unknown;
  /** How long the server may stay silent. 0 waits for ever, as a stream needs. */
  timeoutMs?: number;
  signal?: AbortSignal;
  onHeaders?: (headers: IncomingMessage['headers']) => void;
}

/** JSON calls to one server. */
export class HttpClient implements Disposable {
  readonly url: string;
  readonly #open = new Set<ClientRequest>();
  readonly #name: string;

  /** `name` is what errors call the server. */
  constructor(url: string, name: string) {
    this.url = url.replace(/\/+$/, '');
    this.#name = name;
    // A proxy variable that cannot be used is named now, and not taken for an outage later.
    proxyEnvFor(new URL(url));
  }

  async json(call: HttpCall): Promise<unknown> {
    const response = await this.open(call);
    call.onHeaders?.(response.headers);
    try {
      return JSON.parse(await text(response));
    } catch (error) {
      throw this.#unavailable(
        error instanceof SyntaxError ? 'its answer is not JSON' : 'its answer was cut short',
      );
    }
  }

  /** The body of a successful response. Any other response is thrown as the error that it carries. */
  async open({
    method,
    path,
    headers,
    body,
    timeoutMs = 30_000,
    signal,
  }: HttpCall): Promise<IncomingMessage> {
    const raw = body instanceof Uint8Array;
    const content = raw || body === undefined ? body : JSON.stringify(body);
    const type = raw ? 'application/octet-stream' : 'application/json';
    const sent = content === undefined ? headers : { ...headers, 'content-type': type };
    const response = await new Promise<IncomingMessage>((resolve, reject) => {
      const request = openRequest(new URL(this.url + path), { method, headers: sent, signal }, resolve);
      this.#open.add(request.once('close', () => this.#open.delete(request)));
      request.setTimeout(timeoutMs, () => request.destroy(new Error(`no answer in ${timeoutMs / 1000} s`)));
      request.on('error', (error: NodeJS.ErrnoException) =>
        reject(this.#unavailable(error.message || error.code)),
      );
      request.end(content);
    });
    if ((response.statusCode ?? 0) < 300) return response;
    throw await this.refusal(response);
  }

  async refusal(response: IncomingMessage): Promise<ApiError> {
    const content = await text(response).catch(() => '');
    const { errorBody } = await import('@company-agents/shared/contract/common');
    try {
      return ApiError.from(errorBody.parse(JSON.parse(content)));
    } catch {
      // The rest are the pages of whatever stands in front of the server.
      const code = content.replace(/<[^<>]*>/g, ' ').match(CLOUDFLARE_CODE)?.[1];
      if (code === '1027') return quotaSpent('Worker requests');
      const cause =
        CLOUDFLARE_CAUSES[response.headers['cf-mitigated'] === 'challenge' ? 'challenge' : (code ?? '')];
      return this.#unavailable(
        cause ?? `it answered HTTP ${response.statusCode}${code ? `, with Cloudflare's error ${code}` : ''}`,
      );
    }
  }

  [Symbol.dispose](): void {
    for (const request of this.#open) request.destroy();
  }

  #unavailable(cause: string | undefined): ApiError {
    return new ApiError('unavailable', `Cannot reach ${this.#name} at ${this.url}: ${cause}.`);
  }
}
