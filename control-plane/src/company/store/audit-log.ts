import type { AuditEntry } from '@company-agents/shared/contract/audit';
import { type AuditRow, entriesOf } from '../kernel/audit.ts';
import type { Database } from '../kernel/context.ts';

const COLUMNS = `seq, at, actor_type as actorType, actor_id as actorId, action, subject_id as subjectId,
  details, hash, earlier`;
const NEWEST = Number.MAX_SAFE_INTEGER;

/** The entries beyond `after` that `wanted` picks. Rows are read only as far as the caller goes. */
export function* readAudit(
  db: Database,
  order: 'asc' | 'desc',
  after: number | undefined,
  wanted: (entry: AuditEntry) => boolean = () => true,
): Generator<AuditEntry> {
  const from = after ?? (order === 'asc' ? 0 : NEWEST);
  // A row is numbered by its last entry, so going back starts in the first row at or past the cursor.
  const range =
    order === 'asc' ? 'seq > ?1' : 'seq <= ifnull((select min(seq) from audit_log where seq >= ?1), ?1)';
  const query = `select ${COLUMNS} from audit_log where ${range} order by seq ${order}`;
  for (const row of db.$client.sql.exec<AuditRow>(query, from)) {
    if (order === 'asc') yield* entriesOf(row, (entry) => entry.seq > from && wanted(entry));
    else yield* entriesOf(row, (entry) => entry.seq < from && wanted(entry)).reverse();
  }
}

export function hashAt(db: Database, seq: number): string | undefined {
  const [entry] = readAudit(db, 'asc', seq - 1);
  return entry?.seq === seq ? entry.hash : undefined;
}
