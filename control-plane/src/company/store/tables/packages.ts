import { index, integer, primaryKey, sqliteTable, text } from 'drizzle-orm/sqlite-core';
import { record, sealedText } from '../../kernel/columns.ts';

export const skills = sqliteTable('skills', {
  ...record(),
  updatedAt: integer().notNull(),
  slug: sealedText().notNull(),
  source: sealedText().notNull(),
  description: sealedText().notNull(),
  metadata: sealedText().notNull(),
});

export const agentSkills = sqliteTable(
  'agent_skills',
  { agentId: text().notNull(), skillId: text().notNull() },
  (table) => [
    primaryKey({ columns: [table.agentId, table.skillId] }),
    index('agent_skills_by_skill').on(table.skillId),
  ],
);

/** The packed files of a record of any kind, or the content of an attachment, a part to a row. */
export const fileParts = sqliteTable(
  'file_parts',
  {
    ownerId: text().notNull(),
    position: integer().notNull(),
    /** New each time that the files are written. */
    revision: text().notNull(),
    part: sealedText().notNull(),
  },
  (table) => [primaryKey({ columns: [table.ownerId, table.position] })],
);
