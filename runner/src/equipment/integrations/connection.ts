import { resolve } from 'node:path';
import { LIMITS } from '@company-agents/shared/limits';
import { VERSION } from '@company-agents/shared/version';
import { Client } from '@modelcontextprotocol/sdk/client/index.js';
import {
  StreamableHTTPClientTransport,
  StreamableHTTPError,
} from '@modelcontextprotocol/sdk/client/streamableHttp.js';
import type { RequestOptions } from '@modelcontextprotocol/sdk/shared/protocol.js';
import type { Transport } from '@modelcontextprotocol/sdk/shared/transport.js';
import {
  type CallToolResult,
  CallToolResultSchema,
  ListToolsResultSchema,
  McpError,
  type Tool as McpTool,
} from '@modelcontextprotocol/sdk/types.js';
import { UserError } from '../../base/errors.ts';
import { proxiedFetch } from '../../base/outgoing.ts';
import { settlesWithin } from '../../base/wait.ts';
import { baseEnvironment } from '../../host/processes/environment.ts';
import type { Supervisor } from '../../host/processes/supervisor.ts';
import type { Instance } from '../services/keeper.ts';
import type { Place } from '../services/place.ts';
import { ChildTransport } from './child-transport.ts';
import type { Endpoint } from './endpoint.ts';

const GOODBYE_MS = 2000;

/** A session with one MCP server. */
export class Connection implements Instance {
  alive = true;
  readonly #client = new Client({ name: 'company-agents', version: VERSION });
  readonly #transport: Transport;

  static async open(endpoint: Endpoint, supervisor: Supervisor, place: Place, options: RequestOptions) {
    const connection = new Connection(transportTo(endpoint, supervisor, place));
    try {
      await connection.#client.connect(connection.#transport, options);
      return connection;
    } catch (error) {
      await connection.stop();
      throw error;
    }
  }

  private constructor(transport: Transport) {
    this.#transport = transport;
    this.#client.onclose = () => {
      this.alive = false;
    };
  }

  async tools(options: RequestOptions): Promise<McpTool[]> {
    const tools: McpTool[] = [];
    let cursor: string | undefined;
    for (let pages = 0; pages < LIMITS.integrationTools && tools.length <= LIMITS.integrationTools; pages++) {
      const request = { method: 'tools/list', params: { cursor } } as const;
      const page = await this.#watch(this.#client.request(request, ListToolsResultSchema, options));
      tools.push(...page.tools);
      cursor = page.nextCursor;
      if (!cursor && tools.length <= LIMITS.integrationTools) return tools;
    }
    throw new UserError(`It lists more than ${LIMITS.integrationTools} tools.`);
  }

  call(name: string, args: Record<string, unknown>, options: RequestOptions): Promise<CallToolResult> {
    const request = { method: 'tools/call', params: { name, arguments: args } } as const;
    return this.#watch(this.#client.request(request, CallToolResultSchema, options));
  }

  async stop(): Promise<void> {
    const transport = this.#transport;
    if (transport instanceof StreamableHTTPClientTransport)
      await settlesWithin(transport.terminateSession(), GOODBYE_MS);
    await transport.close();
  }

  /** A transport failure, such as a session that the server has forgotten, needs a new connection. */
  async #watch<Result>(answer: Promise<Result>): Promise<Result> {
    try {
      return await answer;
    } catch (error) {
      const status = (error instanceof StreamableHTTPError && error.code) || 0;
      // A busy or failing server still has the session, and other calls may be under way in it.
      if (!(error instanceof McpError) && status !== 429 && status < 500) this.alive = false;
      throw error;
    }
  }
}

function transportTo(endpoint: Endpoint, supervisor: Supervisor, { folder, log }: Place): Transport {
  if ('url' in endpoint) {
    // No redirect is followed: it would carry the headers, and so the secrets, to somewhere that the owner did not name.
    const requestInit = { headers: endpoint.headers };
    return new StreamableHTTPClientTransport(new URL(endpoint.url), {
      requestInit,
      fetch: proxiedFetch,
    });
  }
  // Its own folder, since `npx` in a workspace would run whatever the agent had put there.
  const cwd = resolve(folder, endpoint.cwd ?? '.');
  return new ChildTransport(
    supervisor,
    { ...endpoint, cwd, env: { ...baseEnvironment(), ...endpoint.env } },
    log,
  );
}
