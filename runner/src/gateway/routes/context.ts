import type { RawInput } from '@company-agents/shared/api/request';
import type { Call, Result, RouteName, RouteServedBy, Routes } from '@company-agents/shared/api/routes';
import type { PlainInput } from '@company-agents/shared/contract/route';
import type { Machine } from '../../daemon/machine.ts';
import type { Principal } from '../auth/principal.ts';
import type { Sessions } from '../auth/sessions.ts';

export interface GatewayContext {
  machine: Machine;
  sessions: Sessions;
  principal: Principal;
  request: Request;
  /** The control plane, in the path's company and with the caller's rights. */
  call: Call;
  /** Sends this request's route on to the control plane, with input that is validated already. */
  forward(input: RawInput): Promise<unknown>;
  /** Adds to the `warnings` of the answer, which must be an object. The CLI and the dashboard show them. */
  warn(message: string): void;
}

type Handler<Name extends RouteName> = (
  context: GatewayContext,
  input: PlainInput<Routes[Name]>,
) => Promise<Result<Name> | Response> | Result<Name> | Response;

/**
 * A handler for each route that only the gateway serves. Any other route is sealed and forwarded, unless it
 * has a handler here because it also needs local work.
 */
export type GatewayHandlers = { [Name in RouteServedBy<'gateway'>]: Handler<Name> } & {
  [Name in RouteName]?: Handler<Name>;
};
