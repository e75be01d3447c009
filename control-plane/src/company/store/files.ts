import { newId } from '@company-agents/shared/contract/common';
import type { fileSet } from '@company-agents/shared/contract/files';
import type { Wire } from '@company-agents/shared/sealing/mark';
import { eq } from 'drizzle-orm';
import type { Database } from '../kernel/context.ts';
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
