import { newId } from '@company-agents/shared/contract/common';
import type { fileSet } from '@company-agents/shared/contract/files';
import type { Wire } from '@company-agents/shared/sealing/mark';
import { asc, eq } from 'drizzle-orm';
import type { Database, Handlers } from '../kernel/context.ts';
import { fileParts } from './tables/packages.ts';

export const fileHandlers = {
  'fileSets.list': ({ db }) =>
    db
      .selectDistinct({ id: fileParts.ownerId })
      .from(fileParts)
      .all()
      .map(({ id }) => id),

  'fileSets.get'({ db }, { params: { fileSetId: id } }) {
    const rows = db
      .select()
      .from(fileParts)
      .where(eq(fileParts.ownerId, id))
      .orderBy(asc(fileParts.position));
    return { id, parts: rows.all().map(({ part }) => part) };
  },
} satisfies Partial<Handlers>;

/** Replaces a record's files. No parts leaves it none. */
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
