import { newId } from '@company-agents/shared/contract/common';
import type { fileSet } from '@company-agents/shared/contract/files';
import type { Ciphertext, Wire } from '@company-agents/shared/sealing/mark';
import { and, count, eq, lt } from 'drizzle-orm';
import type { Database } from '../kernel/context.ts';
import { insertRow } from '../kernel/statements.ts';
import { fileParts } from './tables/packages.ts';

/** Replaces a record's files. An empty list of parts deletes them. */
export function writeFiles(db: Database, { id: ownerId, parts }: Wire<typeof fileSet>): void {
  db.delete(fileParts).where(eq(fileParts.ownerId, ownerId)).run();
  const revision = newId();
  for (const [position, part] of parts.entries())
    db.insert(fileParts).values({ ownerId, position, revision, part }).run();
}

export function filesRevision(db: Database, ownerId: string): string | null {
  const parts = db.select({ revision: fileParts.revision }).from(fileParts);
  return parts.where(eq(fileParts.ownerId, ownerId)).limit(1).get()?.revision ?? null;
}

/** An attachment is written and read a part at a time. Its parts sort after every file set's, whose owner is an id. */
const ATTACHMENT_PREFIX = '~';
export const attachmentOwner = (id: string): string => ATTACHMENT_PREFIX + id;
export const IS_FILE_SET = lt(fileParts.ownerId, ATTACHMENT_PREFIX);

export function writePart(db: Database, ownerId: string, position: number, part: Ciphertext): void {
  const replace = '(owner_id, position) do update set part = excluded.part';
  insertRow(db, fileParts, { ownerId, position, revision: '', part }, replace);
}

export function readPart(db: Database, ownerId: string, position: number): Ciphertext | undefined {
  const at = and(eq(fileParts.ownerId, ownerId), eq(fileParts.position, position));
  return db.select({ part: fileParts.part }).from(fileParts).where(at).get()?.part;
}

export function countParts(db: Database, ownerId: string): number {
  return db.select({ n: count() }).from(fileParts).where(eq(fileParts.ownerId, ownerId)).get()?.n ?? 0;
}
