import { once } from 'node:events';
import { createServer, type IncomingMessage, type Server, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { messageOf } from '@company-agents/shared/errors';
import { hashToken } from '@company-agents/shared/tokens';
import type { Upstream } from '../../adapters/credentials/plan.ts';
import { UserError } from '../../base/errors.ts';
import { Refusal } from './formats/format.ts';
import type { Meter } from './meter.ts';
import { providerCall } from './provider-call.ts';
import { errorFor, formatOf } from './routes.ts';
import { NoAnswer } from './send.ts';

const HOST = '127.0.0.1';
const KEEP_ALIVE_MS = 65_000;
const TOKEN = /ca_model_[\w-]{43}/;

/** What one token opens. */
export interface Account {
  meter: Meter;
  upstreams: Upstream[];
  hideKeys(text: string): string;
  log(message: string): void;
}

/** The meter's loopback listener. A request's token chooses the run, and its first path segment the provider. */
export class MeterServer {
  readonly #accounts = new Map<string, Account>();
  readonly #server: Server = createServer({ keepAliveTimeout: KEEP_ALIVE_MS }, (request, client) => {
    void this.#answer(request, client);
  });

  static async start(): Promise<MeterServer> {
    const meters = new MeterServer();
    await once(meters.#server.listen(0, HOST).unref(), 'listening');
    return meters;
  }

  get url(): string {
    return `http://${HOST}:${(this.#server.address() as AddressInfo).port}`;
  }

  /** The token works until the result is disposed of. */
  open(token: string, account: Account): Disposable {
    this.#accounts.set(hashToken(token), account);
    return { [Symbol.dispose]: () => this.#accounts.delete(hashToken(token)) };
  }

  [Symbol.dispose](): void {
    this.#server.close();
    this.#server.closeAllConnections();
  }

  async #answer(request: IncomingMessage, client: ServerResponse): Promise<void> {
    const url = URL.parse(request.url ?? '', `http://${HOST}`);
    const [, name = '', path = ''] = url?.pathname.match(/^\/([^/]*)(.*)$/) ?? [];
    const query = url?.searchParams ?? new URLSearchParams();
    const token = [...request.rawHeaders, query.get('key')].join('\n').match(TOKEN)?.[0] ?? '';
    const account = this.#accounts.get(hashToken(token));
    try {
      if (!account) throw new Refusal(401, "This is not a running run's model token.");
      const upstream = account.upstreams.find((each) => encodeURIComponent(each.name) === name);
      if (!upstream) throw new Refusal(404, `This run has no provider "${name.slice(0, 100)}".`);
      if (upstream.problem) throw new Refusal(401, upstream.problem);
      // Codex takes this status as the sign to use plain HTTP.
      if (request.headers.upgrade?.toLowerCase() === 'websocket')
        throw new Refusal(426, 'WebSockets are not relayed.');
      const format = formatOf(request.method ?? '', path);
      const provider = providerCall(upstream, request, { path, query, token }, account.hideKeys);
      await account.meter.serve({ request, client, provider, format });
    } catch (error) {
      const refusal = asRefusal(error);
      account?.log(`The meter refused a call. ${refusal.message}`);
      if (client.headersSent) return void client.destroy();
      const { status, body } = errorFor(path, refusal);
      const headers = { 'content-type': 'application/json', 'x-should-retry': String(status >= 500) };
      // The rest of the body is read and dropped, or a client that is still sending would not see the answer.
      request.unpipe().resume();
      client.writeHead(status, headers).end(JSON.stringify(body));
    }
  }
}

function asRefusal(error: unknown): Refusal {
  if (error instanceof Refusal) return error;
  if (error instanceof NoAnswer) return new Refusal(502, error.message);
  if (error instanceof UserError) return new Refusal(401, error.message);
  if (error instanceof RangeError) return new Refusal(400, 'The request is nested too deeply.');
  return new Refusal(500, messageOf(error));
}
