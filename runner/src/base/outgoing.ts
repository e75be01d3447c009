// Every HTTP request that the runner makes starts here, so that each follows the proxy variables and names itself.
import http, { type ClientRequest, type IncomingMessage, type OutgoingHttpHeaders } from 'node:http';
import type { RequestOptions } from 'node:https';
import { Readable } from 'node:stream';
import { USER_AGENT } from '@company-agents/shared/version';
import { proxyEnvFor } from './proxy.ts';

/** Shorter than servers' idle timeouts, so that a kept socket is not closed during a request. */
const IDLE_SOCKET_MS = 4000;
/** How long a proxy may take to open a tunnel. */
const TUNNEL_MS = 30_000;
const NO_BODY = [204, 205, 304];

const agents = new Map<string, http.Agent>();

/** TLS is loaded on first use, which a command that speaks only to its own gateway is spared. */
const transportFor = ({ protocol }: URL) =>
  protocol === 'https:' ? process.getBuiltinModule('node:https') : http;

/** The kept connections to a server. Idle ones do not keep the process alive. */
export function agentFor(url: URL): http.Agent {
  const agent =
    agents.get(url.origin) ??
    new (transportFor(url).Agent)({ keepAlive: true, timeout: IDLE_SOCKET_MS, proxyEnv: proxyEnvFor(url) });
  agents.set(url.origin, agent);
  return agent;
}

export interface Outgoing extends Omit<RequestOptions, 'agent' | 'headers'> {
  headers?: OutgoingHttpHeaders;
  /** A connection for this request alone, which follows the proxy variables (`own`) or not (`direct`). */
  connection?: 'own' | 'direct';
}

/** Starts a request, for the caller to end. It follows no redirect, and has no time limit once it is connected. */
export function openRequest(
  url: URL,
  { connection, headers, ...options }: Outgoing,
  onResponse?: (response: IncomingMessage) => void,
): ClientRequest {
  const transport = transportFor(url);
  const agent = connection
    ? new transport.Agent({ proxyEnv: connection === 'own' ? proxyEnvFor(url) : undefined })
    : agentFor(url);
  // Of two spellings of one header, Node keeps the later.
  const named = { 'user-agent': USER_AGENT, ...headers };
  return transport.request(url, { ...options, headers: named, agent, timeout: TUNNEL_MS }, onResponse);
}

/**
 * `fetch`, for a library that wants one. Node's own ignores the proxy variables, and gives up on an answer
 * after 300 s. This one waits until its signal says otherwise, and returns a redirect as it is.
 */
export async function proxiedFetch(input: string | URL | Request, init?: RequestInit): Promise<Response> {
  const request = new Request(input, init);
  const body = request.body ? Buffer.from(await request.arrayBuffer()) : undefined;
  const options = {
    method: request.method,
    headers: Object.fromEntries(request.headers),
    signal: init?.signal ?? undefined,
  };
  const answer = await new Promise<IncomingMessage>((resolve, reject) => {
    openRequest(new URL(request.url), options, resolve).on('error', reject).end(body);
  });
  const { statusCode: status = 0, statusMessage: statusText, headersDistinct } = answer;
  const headers = Object.entries(headersDistinct).flatMap(([name, values = []]) =>
    values.map((value): [string, string] => [name, value]),
  );
  if (NO_BODY.includes(status)) answer.resume();
  const stream = NO_BODY.includes(status) ? null : (Readable.toWeb(answer) as ReadableStream);
  return new Response(stream, { status, statusText, headers });
}
