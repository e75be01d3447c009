import { z } from 'zod';
import { PLANS } from '../quotas.ts';
import { ok, time } from './common.ts';
import { COMPANY, defineRoutes, onDirectory } from './route.ts';

export const hosting = z.object({
  /** The Worker's release and the company object's. They differ for a moment during a deploy. */
  version: z.string(),
  objectVersion: z.string(),
  /** Null on `serve` and on an embedded control plane, which have no quotas. */
  plan: z.enum(PLANS).nullable(),
  storedBytes: z.int(),
  storageLimitBytes: z.int().nullable(),
  /** This company's estimated use of each free daily quota. All companies of an account share them. */
  today: z.array(z.object({ quota: z.string(), used: z.int(), limit: z.int() })),
  resetsAt: time,
  /** The hours of the last three days in which webhook deliveries were refused, or may have been. */
  redeliver: z.array(z.object({ from: time, to: time })),
});
export type Hosting = z.output<typeof hosting>;

export const hostingRoutes = defineRoutes({
  'hosting.get': {
    ...onDirectory.get(`${COMPANY}/hosting`, 'viewer'),
    summary: "The control plane's version, and what the company uses of its host's limits",
    response: hosting,
  },
  'hosting.noteOutage': {
    ...onDirectory.put(`${COMPANY}/hosting/outage`, 'operator'),
    summary: 'Record that a spent quota kept this machine out',
    direct: true,
    body: z.strictObject({ forMs: z.int().min(0), endedMsAgo: z.int().min(0).default(0) }),
    response: ok,
  },
});
