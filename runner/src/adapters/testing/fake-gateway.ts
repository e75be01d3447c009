import { once } from 'node:events';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { text } from 'node:stream/consumers';
import { Server } from '@modelcontextprotocol/sdk/server/index.js';
import { StreamableHTTPServerTransport } from '@modelcontextprotocol/sdk/server/streamableHttp.js';
import { CallToolRequestSchema, ListToolsRequestSchema } from '@modelcontextprotocol/sdk/types.js';

export type Answer = { ok: true; value: unknown } | { ok: false; error: string };

export interface FakeGateway {
  leaseToken: string;
  toolNames: string[];
  call(tool: string, args: unknown): Promise<Answer>;
  /** Any request that is not for MCP goes to the fake remote runtime. */
  standIn(body: string, response: ServerResponse): void;
}

/** A real MCP server on loopback, which like the gateway wants the lease token. */
export async function serveFakeGateway(gateway: FakeGateway) {
  const server = createServer((request, response) => {
    respond(gateway, request, response).catch(() => response.destroy());
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const close = () => server.close().closeAllConnections();
  return { url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`, close };
}

async function respond(gateway: FakeGateway, request: IncomingMessage, response: ServerResponse) {
  if (request.url !== '/mcp') return gateway.standIn(await text(request), response);
  if (request.headers.authorization !== `Bearer ${gateway.leaseToken}`) return response.writeHead(401).end();
  if (request.method !== 'POST') return response.writeHead(405).end();
  const server = new Server(
    { name: 'company-agents-harness', version: '1' },
    { capabilities: { tools: {} } },
  );
  server.setRequestHandler(ListToolsRequestSchema, () => ({
    tools: gateway.toolNames.map((name) => ({ name, inputSchema: { type: 'object' as const } })),
  }));
  server.setRequestHandler(CallToolRequestSchema, async ({ params }) => {
    const answer = await gateway.call(params.name, params.arguments ?? {});
    const said = answer.ok ? JSON.stringify(answer.value) : answer.error;
    return { isError: !answer.ok, content: [{ type: 'text' as const, text: said }] };
  });
  const transport = new StreamableHTTPServerTransport({ enableJsonResponse: true });
  await server.connect(transport);
  return transport.handleRequest(request, response);
}
