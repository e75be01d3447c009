import { z } from 'zod';
import { COMPANY, defineRoutes } from '../api/route.ts';
import { author, id, page, time } from './common.ts';

/** Clear facts only: an entry names what changed, never a sealed field's content. */
export const auditDetails = z.record(z.string(), z.union([z.string(), z.number(), z.boolean(), z.null()]));
export type AuditDetails = z.output<typeof auditDetails>;

export const auditEntry = z.object({
  seq: z.int(),
  at: time,
  actor: author,
  /** `<subject kind>.<what happened>`, such as `task.created`. */
  action: z.string(),
  subjectId: id,
  details: auditDetails,
});
export type AuditEntry = z.output<typeof auditEntry>;

export const auditRoutes = defineRoutes({
  'audit.list': {
    method: 'GET',
    path: `${COMPANY}/audit`,
    summary: 'The audit log. `after` is the last `seq` of the page before.',
    servedBy: 'company',
    access: 'viewer',
    query: page.extend({
      after: z.coerce.number().int().min(0).optional(),
      order: z.enum(['asc', 'desc']).default('desc'),
    }),
    response: z.array(auditEntry),
  },
});
