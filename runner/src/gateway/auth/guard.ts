import { ApiError } from '@company-agents/shared/errors';
import type { MiddlewareHandler } from 'hono';

const LOOPBACK_HOST = /^(127\.0\.0\.1|localhost|\[::1\])(:\d+)?$/i;
const PROXY_HEADERS = ['x-forwarded-host', 'x-forwarded-for', 'forwarded'];

/** `phoneUrl` is the address that a request came through, or null if it is from this machine. */
export interface Arrival {
  Variables: { phoneUrl: string | null };
}

/** Keeps web pages out: a foreign Host means DNS rebinding, and a foreign Origin means another site. */
export function knownAddressesOnly(configured: () => string | undefined): MiddlewareHandler<Arrival> {
  return async function guard(c, next) {
    const phoneUrl = arrivedThrough(c.req.raw.headers, configured());
    const origin = c.req.header('origin');
    if (origin !== undefined && origin !== (phoneUrl ?? `http://${c.req.header('host')}`)) {
      const hint = origin === configured() ? ' The proxy must pass the Host header on.' : '';
      throw new ApiError('permission_denied', `The gateway takes no requests from other origins.${hint}`);
    }
    c.set('phoneUrl', phoneUrl);
    await next();
  };
}

function arrivedThrough(headers: Headers, phoneUrl: string | undefined): string | null {
  const host = headers.get('host') ?? '';
  const isLocal = LOOPBACK_HOST.test(host);
  // A proxy passes on whatever Host its client chose, so a loopback one does not make its request local.
  if (isLocal && !(phoneUrl && PROXY_HEADERS.some((name) => headers.has(name)))) return null;
  const asked = isLocal ? (headers.get('x-forwarded-host') ?? '') : host;
  if (phoneUrl && URL.parse(`https://${asked}`)?.href === `${phoneUrl}/`) return phoneUrl;
  throw new ApiError(
    'permission_denied',
    'The gateway answers only to 127.0.0.1 and localhost, and to the address given to `open --phone`.',
  );
}
