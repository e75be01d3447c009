import { type RawInput, readInput } from '@company-agents/shared/api/request';
import { routeEntries } from '@company-agents/shared/api/routes';
import { HOOK_PATH } from '@company-agents/shared/contract/triggers';
import { ApiError } from '@company-agents/shared/errors';
import { Hono } from 'hono';
import { HOLDS_PATH } from '../adapters/claude-code/holds.ts';
import { UserError } from '../base/errors.ts';
import type { Machine } from '../daemon/machine.ts';
import { sendOnceSettled } from '../run/outlay.ts';
import { type Arrival, knownAddressesOnly } from './auth/guard.ts';
import { authorise, identify, sessionOf } from './auth/principal.ts';
import { endingWith } from './auth/session-stream.ts';
import type { Sessions } from './auth/sessions.ts';
import { checkTool, toolFor } from './auth/tool-policy.ts';
import { dashboard } from './dashboard.ts';
import { gatewayHandlers } from './handlers.ts';
import { relayDelivery } from './hooks.ts';
import type { GatewayContext } from './routes/context.ts';
import { readBody, respond, warnOfLabels } from './typed-input.ts';

type AnyHandler = (context: GatewayContext, input: RawInput) => unknown;

/** The machine's one entry point: the control plane's routes in plaintext, the machine's own, and MCP. */
export function createGateway(machine: Machine, sessions: Sessions, operatorToken: string) {
  const app = new Hono<Arrival>();
  let ready = false;
  app.post(HOOK_PATH, (c) => relayDelivery(machine, c.req.raw, c.req.param()));
  app.use(knownAddressesOnly(() => machine.config.current.phoneUrl));

  app.get('/healthz', (c) => (ready ? c.json({ ok: true }) : c.json({ ok: false }, 503)));
  app.route('/', dashboard(sessions));

  app.on('ALL', ['/mcp', HOLDS_PATH], async (c) => {
    const principal = identify(machine.pool, sessions, operatorToken, c.req.raw, c.get('phoneUrl'));
    if (principal.type !== 'run') throw new ApiError('permission_denied', "MCP takes a run's lease token.");
    // This status tells an MCP client that the server opens no stream of its own.
    if (c.req.method !== 'POST') return c.body(null, 405, { allow: 'POST' });
    if (c.req.path === HOLDS_PATH) {
      const { servePermissions } = await import('./claude-permissions.ts');
      return servePermissions(principal.run, c.req.raw);
    }
    const { serveMcp } = await import('./mcp.ts');
    return serveMcp(principal.run, c.req.raw);
  });

  for (const [name, route] of routeEntries) {
    if (route.direct) continue;
    const handler = gatewayHandlers[name] as AnyHandler | undefined;
    app.on(route.method, route.path, async (c) => {
      const request = c.req.raw;
      const params: Record<string, string> = c.req.param();
      const principal = identify(machine.pool, sessions, operatorToken, request, c.get('phoneUrl'));
      authorise(principal, route, params.companyId);
      const run = principal.type === 'run' ? principal.run : undefined;
      const call = run?.call ?? machine.plane.callsIn(params.companyId, principal.actingAs);
      const self = async () => run?.grant.agent ?? call('agents.get', { agentId: 'me' });
      // A handler may act before it calls the control plane, so an agent's key is checked first.
      const checked = handler && principal.type === 'key' ? await self() : undefined;
      const warnings: string[] = [];
      const warn = (message: string) => void warnings.push(message);
      const given = await readInput(route, route.body, request, params, (schema, json) =>
        readBody(schema, json, params.companyId, warn),
      );
      const input = run ? run.secrets.value(given) : given;
      const tool = principal.type !== 'operator' && toolFor(name, input);
      if (tool) await checkTool((checked ?? (await self())).policy, tool, input, run);
      const forward = (sent: RawInput) => {
        const send = () => machine.plane.forward(name, sent, principal.actingAs);
        return run ? sendOnceSettled(run, name, sent, send) : send();
      };
      const context = { machine, sessions, principal, request, call, forward, warn };
      await warnOfLabels(context, input.body);
      const result = handler ? await handler(context, input) : await forward(input);
      const session = sessionOf(principal);
      if (session && result instanceof Response) return endingWith(sessions, session, result);
      return respond(result, route.status ?? 200, warnings);
    });
  }

  app.notFound((c) =>
    new ApiError('not_found', `There is no route ${c.req.method} ${c.req.path}.`).toResponse(),
  );
  app.onError((error) => {
    if (error instanceof ApiError) return error.toResponse();
    if (error instanceof UserError) return new ApiError('invalid_request', error.message).toResponse();
    machine.notify('warn', `The gateway failed: ${error.stack}`);
    return new ApiError('internal', `The gateway failed: ${error.message}`).toResponse();
  });

  return {
    fetch: (request: Request) => app.fetch(request),
    markReady() {
      ready = true;
    },
  };
}
