import { z } from 'zod';
import { ok, time } from './common.ts';
import { defineRoutes, onGateway } from './route.ts';

export const sessionRoutes = defineRoutes({
  'sessions.link': {
    ...onGateway.post('/api/sign-in-links', 'device'),
    summary: "A link that signs one browser in to this machine's dashboard, once",
    response: z.object({ url: z.string(), expiresAt: time }),
    status: 201,
  },
  'sessions.end': {
    ...onGateway.delete('/api/session', 'device'),
    summary: 'End the dashboard session whose token makes this call',
    response: ok,
  },
});
