import { maxBytesOf, parseBody, type RawInput, readBytes } from '@company-agents/shared/api/request';
import { type RouteServedBy, routes } from '@company-agents/shared/api/routes';
import type { Route } from '@company-agents/shared/contract/route';
import { ApiError } from '@company-agents/shared/errors';
import { wireSchema } from '@company-agents/shared/sealing/mark';
import type { Caller } from '../kernel/actors.ts';

/** A request that the Worker has admitted, with its body as it was sent. */
export interface Forwarded extends Omit<RawInput, 'body'> {
  name: RouteServedBy<'company'> | 'imports.found';
  caller: Caller;
  body: Uint8Array | ReadableStream | undefined;
}

export async function readForwarded({ name, params, query, body }: Forwarded): Promise<RawInput> {
  const route: Route | undefined = routes[name];
  if (!route) throw new ApiError('unavailable', 'The control plane is being upgraded. Try again.');
  if (!route.body || !body) return { params, query, body: undefined };
  const bytes =
    body instanceof ReadableStream
      ? await readBytes({ headers: new Headers(), body }, maxBytesOf(route))
      : body;
  return { params, query, body: parseBody(wireSchema(route.body), bytes) };
}
