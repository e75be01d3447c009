import { createHmac } from 'node:crypto';
import type { Signing } from '@company-agents/shared/contract/triggers';
import { bearerToken, hashToken, sameToken } from '@company-agents/shared/tokens';
import { valueAt } from '@company-agents/shared/workflows/templates';

export interface Inbound {
  /** Names are in lower case. */
  headers: Record<string, string | undefined>;
  /** Exactly as sent, since that is what was signed. */
  body: Uint8Array;
}

export interface Described {
  /** The same on every copy of one delivery. */
  id?: unknown;
  event?: unknown;
  /** The response to send when the sender is only verifying the URL. */
  handshake?: object;
}

export interface Scheme {
  /** What a sender must send, quoted in the error message. */
  expects: string;
  /** The signatures that a request carries. One of them must be right. */
  offered(request: Inbound): (string | undefined)[];
  expected(secret: string, request: Inbound): string;
  /** When it was signed, in seconds, for the schemes that sign the time. */
  signedAt?(request: Inbound): string | undefined;
  describe(request: Inbound, body: unknown): Described;
}

const hmac = (key: string | Uint8Array, prefix: string, body: Uint8Array, encoding: 'hex' | 'base64') =>
  createHmac('sha256', key).update(prefix).update(body).digest(encoding);

const stripeParts = ({ headers }: Inbound, name: string) =>
  (headers['stripe-signature'] ?? '').split(',').flatMap((part) => {
    const [key, value] = part.trim().split('=');
    return key === name ? [value] : [];
  });

/** Svix, which wrote the standard, sends the same headers under its own name. */
const standardHeader = ({ headers }: Inbound, name: string) =>
  headers[`webhook-${name}`] ?? headers[`svix-${name}`];

export const SCHEMES: Record<Signing, Scheme> = {
  github: {
    expects: 'X-Hub-Signature-256',
    offered: ({ headers }) => [headers['x-hub-signature-256']],
    expected: (secret, { body }) => `sha256=${hmac(secret, '', body, 'hex')}`,
    describe: ({ headers }) => ({
      id: headers['x-github-delivery'] ?? headers['x-hub-signature-256'],
      event: headers['x-github-event'],
      handshake: headers['x-github-event'] === 'ping' ? { status: 'ping' } : undefined,
    }),
  },

  standard: {
    expects: 'webhook-id, webhook-timestamp and webhook-signature',
    offered: (request) => standardHeader(request, 'signature')?.split(' ') ?? [],
    expected(secret, request) {
      const key = Buffer.from(secret.replace(/^whsec_/, ''), 'base64');
      const prefix = `${standardHeader(request, 'id')}.${standardHeader(request, 'timestamp')}.`;
      return `v1,${hmac(key, prefix, request.body, 'base64')}`;
    },
    signedAt: (request) => standardHeader(request, 'timestamp'),
    describe: (request, body) => ({ id: standardHeader(request, 'id'), event: valueAt(body, ['type']) }),
  },

  stripe: {
    expects: 'Stripe-Signature',
    offered: (request) => stripeParts(request, 'v1'),
    expected: (secret, request) => hmac(secret, `${stripeParts(request, 't')[0]}.`, request.body, 'hex'),
    signedAt: (request) => stripeParts(request, 't')[0],
    describe: (_, body) => ({ id: valueAt(body, ['id']), event: valueAt(body, ['type']) }),
  },

  slack: {
    expects: 'X-Slack-Signature and X-Slack-Request-Timestamp',
    offered: ({ headers }) => [headers['x-slack-signature']],
    expected: (secret, { headers, body }) =>
      `v0=${hmac(secret, `v0:${headers['x-slack-request-timestamp']}:`, body, 'hex')}`,
    signedAt: ({ headers }) => headers['x-slack-request-timestamp'],
    describe({ headers }, body) {
      const at = (...path: string[]) => valueAt(body, path);
      const urlCheck = at('type') === 'url_verification' && { challenge: at('challenge') };
      return {
        id: at('event_id') ?? headers['x-slack-signature'],
        event: at('event', 'type') ?? at('type') ?? (at('command') && 'slash_command'),
        handshake: urlCheck || (at('ssl_check') ? {} : undefined),
      };
    },
  },

  bearer: {
    expects: 'Authorization: Bearer <secret>',
    offered: ({ headers }) => [hashToken(bearerToken(headers.authorization) ?? '')],
    expected: (hash) => hash,
    describe: ({ headers }, body) => ({ id: headers['idempotency-key'], event: valueAt(body, ['type']) }),
  },
};

/** Why a request is rejected: it is not signed with one of `secrets`, or it is too old. */
export function whyRejected(
  scheme: Scheme,
  request: Inbound,
  secrets: string[],
  now: number,
  windowSec: number,
): string | undefined {
  const offered = scheme.offered(request);
  const genuine = secrets.some((secret) => {
    const expected = scheme.expected(secret, request);
    return offered.some((signature) => signature !== undefined && sameToken(signature, expected));
  });
  if (!genuine) return `The signature is missing or wrong. This webhook takes ${scheme.expects}.`;
  if (!scheme.signedAt || Math.abs(now / 1000 - Number(scheme.signedAt(request))) <= windowSec)
    return undefined;
  return `The timestamp is more than ${windowSec} s from now, so it may be a replay.`;
}
