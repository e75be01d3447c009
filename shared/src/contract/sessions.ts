import { z } from 'zod';
import { ok, time } from './common.ts';
import { defineRoutes } from './route.ts';

export const sessionRoutes = defineRoutes({
  'sessions.link': {
    method: 'POST',
    path: '/api/sign-in-links',
    summary: "A link that signs one browser in to this machine's dashboard, once",
    servedBy: 'gateway',
    access: 'device',
    response: z.object({ url: z.string(), expiresAt: time }),
    status: 201,
  },
  'sessions.end': {
    method: 'DELETE',
    path: '/api/session',
    summary: 'End the dashboard session whose token makes this call',
    servedBy: 'gateway',
    access: 'device',
    response: ok,
  },
});
