import { HEADERS } from '@company-agents/shared/api/headers';
import { ApiError } from '@company-agents/shared/errors';
import type { Caller } from '../company/kernel/actors.ts';
import type { Reply } from '../company/object/reply.ts';
import { CALLER_HEADER, unwrap } from '../company/object/reply.ts';
import type { Env } from './env.ts';

export function companyObject(env: Env, companyId: string) {
  return env.COMPANY.getByName(companyId);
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
  return companyObject(env, caller.companyId).fetch(request.url, { headers });
}
