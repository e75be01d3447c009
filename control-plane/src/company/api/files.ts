import { and, asc, eq } from 'drizzle-orm';
import { IS_FILE_SET } from '../store/files.ts';
import { fileParts } from '../store/tables/packages.ts';
import type { Handlers } from './route-handlers.ts';

export const fileHandlers = {
  'fileSets.list': ({ db }) =>
    db
      .selectDistinct({ id: fileParts.ownerId })
      .from(fileParts)
      .where(IS_FILE_SET)
      .all()
      .map(({ id }) => id),

  'fileSets.get'({ db }, { params: { fileSetId: id } }) {
    const rows = db
      .select()
      .from(fileParts)
      .where(and(IS_FILE_SET, eq(fileParts.ownerId, id)))
      .orderBy(asc(fileParts.position));
    return { id, parts: rows.all().map(({ part }) => part) };
  },
} satisfies Partial<Handlers>;
