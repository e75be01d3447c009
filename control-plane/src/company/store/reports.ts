import { and, eq, gt } from 'drizzle-orm';
import type { Database } from '../kernel/context.ts';
import { equalsIfGiven, listPage, notFound } from '../kernel/records.ts';
import { reports } from './tables/leases.ts';

/** A page of the reports of a task, or of one of its runs, oldest first. */
export function listReports(db: Database, of: { taskId: string; runId?: string }, { limit, after }: { limit: number; after?: string }) {
  const own = and(eq(reports.taskId, of.taskId), equalsIfGiven(reports.runId, of.runId));
  const start = after && db.select().from(reports).where(and(own, eq(reports.id, after))).get();
  if (after && !start) throw notFound('record to page after', after);
  return listPage(db, reports, { limit }, 'oldest first', own, start ? gt(reports.seq, start.seq) : undefined);
}
