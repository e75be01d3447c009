import { HEADERS } from '@company-agents/shared/api/headers';
import { readInput } from '@company-agents/shared/api/request';
import { type RouteName, type RouteServedBy, routeEntries } from '@company-agents/shared/api/routes';
import type { Route } from '@company-agents/shared/contract/route';
import { ApiError } from '@company-agents/shared/errors';
import { wireSchema } from '@company-agents/shared/sealing/mark';
import { PLANE_REVISION, PROTOCOL_VERSION } from '@company-agents/shared/version';
import { Hono } from 'hono';
import { platformRefusal } from '../company/object/platform-errors.ts';
import { forward, toResponse } from '../directory/company-client.ts';
import type { DirectoryContext } from '../directory/context.ts';
import { memberOf } from '../directory/context.ts';
import { openDirectory } from '../directory/database.ts';
import type { Env } from '../directory/env.ts';
import { directoryHandlers } from '../directory/handlers.ts';
import { announceChanges } from '../directory/roster.ts';
import { authenticate } from './authenticate.ts';

export function createApp() {
  const app = new Hono<{ Bindings: Env }>();

  app.get('/healthz', async (c) => {
    await openDirectory(c.env);
    return c.json({ ok: true }, 200, { [HEADERS.revision]: String(PLANE_REVISION) });
  });

  for (const [name, route] of routeEntries) {
    if (route.servedBy === 'gateway') continue;
    app.on(route.method, route.path, (c) => serve(name, route, c.req.raw, c.req.param(), c.env));
  }

  app.notFound((c) =>
    new ApiError('not_found', `There is no route ${c.req.method} ${c.req.path}.`).toResponse(),
  );
  app.onError((error) => {
    if (error instanceof ApiError) return error.toResponse();
    const refusal = platformRefusal(error);
    if (refusal?.code !== 'unavailable') console.error(error);
    return (
      refusal ?? new ApiError('internal', 'The control plane failed. Its log has the cause.')
    ).toResponse();
  });
  return app;
}

async function serve(
  name: RouteName,
  route: Route,
  request: Request,
  params: Record<string, string>,
  env: Env,
) {
  checkProtocol(request);
  const db = await openDirectory(env);
  const identity = await authenticate({ db, env, request }, route, params.companyId);
  const context = { db, env, request, identity, now: Date.now() };
  if (identity.unannounced) await announceChanges(context, memberOf(identity).companyId);
  const status = route.status ?? 200;

  if (route.servedBy === 'company') {
    const admitted = { name: name as RouteServedBy<'company'>, caller: memberOf(identity), params };
    return toResponse(await forward(env, request, admitted), status);
  }
  // An import is too large to parse here, so its handler passes it on.
  const bodySchema = name === 'imports.found' ? undefined : route.body && wireSchema(route.body);
  const input = await readInput(route, bodySchema, request, params);
  const handler = directoryHandlers[name as RouteServedBy<'directory'>] as (
    context: DirectoryContext,
    input: unknown,
  ) => Promise<unknown>;
  const result = await handler(context, input);
  return result instanceof Response ? result : Response.json(result, { status });
}

function checkProtocol(request: Request): void {
  const theirs = Number(request.headers.get(HEADERS.protocol) ?? PROTOCOL_VERSION);
  if (theirs === PROTOCOL_VERSION) return;
  const remedy =
    theirs > PROTOCOL_VERSION ? 'Upgrade the control plane' : 'Upgrade company-agents on this machine';
  throw new ApiError(
    'version_mismatch',
    `This machine speaks protocol ${theirs} and the control plane speaks ${PROTOCOL_VERSION}. ${remedy}.`,
  );
}
