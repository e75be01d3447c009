import { asc, eq } from 'drizzle-orm';
import { fileParts } from '../store/tables/packages.ts';
import type { Handlers } from './route-handlers.ts';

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
