import type { Ciphertext } from '@company-agents/shared/sealing/mark';
import { and, asc, eq, gt } from 'drizzle-orm';
import type { Context, Database } from '../kernel/context.ts';
import { pack, unpack } from '../kernel/packing.ts';
import { equalsIfGiven, notFound } from '../kernel/records.ts';
import { insertRow } from '../kernel/statements.ts';
import { reports } from './tables/leases.ts';

type Report = Pick<typeof reports.$inferInsert, 'id' | 'taskId' | 'runId' | 'progress' | 'costNote'>;
type Earlier = { id: string; progress: Ciphertext };

/** A frame's reports of this size still fit in one row. */
const SHARED_CHARS = 8000;
const ROWS_AT_ONCE = 100;

/** Stores a frame's reports. A run's progress reports that follow each other share the row of the newest. */
export class ReportBatch {
  readonly #ctx: Context;
  readonly #waiting = new Map<string, Report[]>();

  constructor(ctx: Context) {
    this.#ctx = ctx;
  }

  add(report: Report): void {
    const mayShare = report.progress && report.progress.length <= SHARED_CHARS;
    if (!mayShare) this.flush();
    this.#waiting.set(report.runId, [...(this.#waiting.get(report.runId) ?? []), report]);
    if (!mayShare) this.flush();
  }

  flush(): void {
    for (const waiting of this.#waiting.values()) {
      const newest = waiting.pop() as Report;
      const earlier = waiting.length ? pack(waiting.map(({ id, progress }) => ({ id, progress }))) : null;
      insertRow(this.#ctx.db, reports, { ...newest, earlier, createdAt: this.#ctx.now });
    }
    this.#waiting.clear();
  }
}

/** Each report of a row, oldest first, as a row of its own would hold it. */
export function reportsOf<Row extends { earlier?: unknown }>({ earlier, ...row }: Row) {
  const before = earlier ? unpack<Earlier[]>(earlier as ArrayBuffer) : [];
  return [...before.map((report) => ({ ...row, ...report })), row];
}

/** A page of the reports of a task, or of one of its runs, oldest first. */
export function listReports(
  db: Database,
  of: { taskId: string; runId?: string },
  { limit, after }: { limit: number; after?: string },
) {
  const page = [];
  let [started, seq] = [!after, 0];
  while (page.length < limit) {
    const rows = db
      .select()
      .from(reports)
      .where(and(eq(reports.taskId, of.taskId), equalsIfGiven(reports.runId, of.runId), gt(reports.seq, seq)))
      .orderBy(asc(reports.seq))
      .limit(ROWS_AT_ONCE)
      .all();
    for (const report of rows.flatMap(reportsOf)) {
      if (started) page.push(report);
      started ||= report.id === after;
      seq = report.seq;
    }
    if (rows.length < ROWS_AT_ONCE) break;
  }
  if (!started) throw notFound('record to page after', after ?? '');
  return page.slice(0, limit);
}
