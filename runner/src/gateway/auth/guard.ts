import { ApiError } from '@company-agents/shared/errors';
import type { MiddlewareHandler } from 'hono';

const LOOPBACK_HOST = /^(127\.0\.0\.1|localhost|\[::1\])(:\d+)?$/i;

/** Keeps web pages out: a foreign Host means DNS rebinding, and a foreign Origin means another site. */
export function sameMachineOnly(): MiddlewareHandler {
  return async function guard(c, next) {
    const host = c.req.header('host') ?? '';
    const origin = c.req.header('origin');
    if (!LOOPBACK_HOST.test(host))
      throw new ApiError('permission_denied', 'The gateway answers only to 127.0.0.1 and localhost.');
    if (origin !== undefined && origin !== `http://${host}`) {
      throw new ApiError('permission_denied', 'The gateway takes no requests from other origins.');
    }
    await next();
  };
}
