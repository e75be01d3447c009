import { z } from 'zod';
import { id, ok, time } from './common.ts';
import { defineRoutes, onGateway } from './route.ts';

const signInLink = z.object({ url: z.string(), expiresAt: time });

/** A browser that is signed in to a machine's dashboard. */
export const browserSession = z.object({
  id,
  /** Such as `Safari on iPhone`, as the browser described itself. */
  browser: z.string(),
  /** The `phoneUrl` that it signed in through, or null for a browser on this machine. */
  phoneUrl: z.string().nullable(),
  createdAt: time,
  /** Right to within an hour. */
  lastUsedAt: time,
  /** Whether it made this call. */
  current: z.boolean(),
});

export const sessionRoutes = defineRoutes({
  'sessions.link': {
    ...onGateway.post('/api/sign-in-links', 'device'),
    summary: "A link that signs one browser in to this machine's dashboard, once",
    response: signInLink,
    status: 201,
  },
  'sessions.phoneLink': {
    ...onGateway.post('/api/phone-sign-in-links', 'device'),
    summary: 'The same, through the `phoneUrl` of this machine',
    response: signInLink,
    status: 201,
  },
  'sessions.list': {
    ...onGateway.get('/api/sessions', 'device'),
    summary: "The browsers that are signed in to this machine's dashboard, most recently used first",
    response: z.array(browserSession),
  },
  'sessions.revoke': {
    ...onGateway.delete('/api/sessions/:sessionId', 'device'),
    summary: 'Sign a browser out, by the id of its session or the start of that',
    response: ok,
  },
  'sessions.revokeAll': {
    ...onGateway.delete('/api/sessions', 'device'),
    summary: 'Sign every browser out, and void the sign-in links that are still unused',
    response: z.object({ revoked: z.int() }),
  },
  'sessions.end': {
    ...onGateway.delete('/api/session', 'device'),
    summary: 'End the dashboard session whose token makes this call',
    response: ok,
  },
});
