import { HEADERS } from '@company-agents/shared/api/headers';
import { maxBytesOf, readBytes, readQuery } from '@company-agents/shared/api/request';
import { routes } from '@company-agents/shared/api/routes';
import type { Route } from '@company-agents/shared/contract/route';
import { ApiError } from '@company-agents/shared/errors';
import type { Caller } from '../company/kernel/actors.ts';
import type { Company } from '../company/object/company.ts';
import type { Forwarded } from '../company/object/forwarded.ts';
import type { Attempt } from '../company/object/receipts.ts';
import type { Reply } from '../company/object/reply.ts';
import { CALLER_HEADER, unwrap } from '../company/object/reply.ts';
import type { Env } from './env.ts';
import { withRetries } from './retries.ts';

/** A larger body is streamed to the object, since copying it would use up the Worker's CPU time. */
const HELD_BYTES = 1024 * 1024;

/** Calls a company's object. A stub that has failed stays broken, so each attempt gets a fresh one. */
export function callCompany<Result>(
  env: Env,
  companyId: string,
  call: (company: DurableObjectStub<Company>, attempt: Attempt) => Promise<Result>,
): Promise<Result> {
  const requestId = crypto.randomUUID();
  return withRetries((isRepeat) => call(env.COMPANY.getByName(companyId), { requestId, isRepeat }));
}

export const describeCompany = (env: Env, companyId: string) =>
  callCompany(env, companyId, async (company) => company.describe());

/** Hands a request to the company's object without parsing its body. */
export async function forward(
  env: Env,
  request: Request,
  admitted: Omit<Forwarded, 'body' | 'query'>,
): Promise<Reply> {
  const route: Route = routes[admitted.name];
  const { companyId } = admitted.caller;
  const head = { ...admitted, query: readQuery(route, request) };
  const bytes = Number(request.headers.get('content-length'));
  // A stream cannot be sent twice, so this is tried once, and the caller hears of any failure.
  if (route.body && request.body && bytes > HELD_BYTES && bytes <= maxBytesOf(route))
    return env.COMPANY.getByName(companyId).serve({ ...head, body: request.body });
  const body = route.body && (await readBytes(request, maxBytesOf(route)));
  return callCompany<Reply>(env, companyId, (company, attempt) =>
    company.serve({ ...head, body }, route.method === 'GET' ? undefined : attempt),
  );
}

/** Converts a reply to an HTTP response, with the audit log's head for the machine to record. */
export function toResponse(reply: Reply, status: number): Response {
  const head = 'head' in reply &&
    reply.head && { [HEADERS.auditHead]: `${reply.head.seq}.${reply.head.hash}` };
  return new Response(unwrap(reply), { status, headers: { 'content-type': 'application/json', ...head } });
}

export function openLink(env: Env, caller: Caller, request: Request): Promise<Response> {
  if (request.headers.get('upgrade')?.toLowerCase() !== 'websocket') {
    throw new ApiError('invalid_request', 'This route needs a WebSocket upgrade.');
  }
  const headers = { upgrade: 'websocket', [CALLER_HEADER]: JSON.stringify(caller) };
  return callCompany(env, caller.companyId, (company) => company.fetch(request.url, { headers }));
}
