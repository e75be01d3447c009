import { hash } from 'node:crypto';
import type { AuditEntry } from '../contract/audit.ts';

/** Part of every hash and signature, so a change to either is a new format. */
export const AUDIT_FORMAT = 'ca-audit-1';

/** What stands for the hash before the first entry. */
export const GENESIS = '0'.repeat(64);

export function hashEntry(previous: string, entry: Omit<AuditEntry, 'hash'>): string {
  const { seq, at, actor, action, subjectId } = entry;
  const details = Object.entries(entry.details ?? {})
    .filter(([, value]) => value !== undefined)
    .sort(([a], [b]) => (a < b ? -1 : 1));
  return hash(
    'sha256',
    JSON.stringify([AUDIT_FORMAT, previous, seq, at, actor.type, actor.id, action, subjectId, details]),
  );
}
