import { readBytes } from '@company-agents/shared/api/request';
import { routes } from '@company-agents/shared/api/routes';
import { routeUrl } from '@company-agents/shared/contract/route';
import { ApiError } from '@company-agents/shared/errors';
import { WORKFLOW_LIMITS } from '@company-agents/shared/workflow-limits';
import { proxiedFetch } from '../base/outgoing.ts';
import type { Machine } from '../daemon/machine.ts';

/** The headers that the signing schemes read. */
const PASSED_ON =
  /^(content-type|authorization|idempotency-key|stripe-signature|(x-hub|x-github|x-slack|webhook|svix)-.*)$/;

/**
 * Hands a webhook delivery to the embedded control plane, which checks its signature. It is the one
 * route that answers under any Host, so a tunnel to this port exposes nothing else.
 */
export async function relayDelivery(
  { embedded, plane }: Machine,
  request: Request,
  params: object,
): Promise<Response> {
  if (!embedded)
    throw new ApiError(
      'not_found',
      'Send webhooks to the control plane, at the address that `trigger list` shows.',
    );
  // The control plane logs a delivery that is too large, and one byte too many is enough to tell it so.
  const body = await readBytes(request, WORKFLOW_LIMITS.deliveryBytes).catch((error) => {
    if (error instanceof ApiError) return new Uint8Array(WORKFLOW_LIMITS.deliveryBytes + 1);
    throw error;
  });
  const headers = [...request.headers].filter(([name]) => PASSED_ON.test(name));
  const url = new URL(routeUrl(routes['deliveries.receive'], params), plane.http.url);
  const answer = await proxiedFetch(url, { method: 'POST', headers, body: new Uint8Array(body) }).catch(
    () => {
      throw new ApiError('unavailable', 'The control plane is not answering. Send the delivery again.');
    },
  );
  const kept = [...answer.headers].filter(([name]) => name === 'content-type' || name === 'retry-after');
  return new Response(await answer.arrayBuffer(), { status: answer.status, headers: kept });
}
