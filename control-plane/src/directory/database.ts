import { type DrizzleD1Database, drizzle } from 'drizzle-orm/d1';
import bundle from '../../../migrations/directory/migrations.js';
import type { Env } from './env.ts';
import { retrying } from './retries.ts';

export type Directory = DrizzleD1Database;

let opened: Directory | undefined;

/**
 * The Worker migrates D1 itself, once per isolate, so that an embedded and a deployed control plane
 * upgrade the same way and new code never meets an old schema.
 */
export async function openDirectory(env: Env): Promise<Directory> {
  if (!opened) {
    const d1 = retrying(env.DIRECTORY);
    await migrate(d1);
    opened = drizzle(d1, { casing: 'snake_case' });
  }
  return opened;
}

async function migrate(d1: D1Database): Promise<void> {
  const applied = await appliedMigrations(d1);
  for (const { idx, tag } of bundle.journal.entries) {
    const name = `${tag}.sql`;
    if (applied.has(name)) continue;
    const statements =
      bundle.migrations[`m${String(idx).padStart(4, '0')}`]?.split('--> statement-breakpoint');
    try {
      // A batch is atomic, and the unique name lets only one of several racing isolates apply it.
      await d1.batch([
        d1.prepare('INSERT INTO d1_migrations (name) VALUES (?)').bind(name),
        ...(statements ?? []).map((statement) => d1.prepare(statement)),
      ]);
    } catch (error) {
      if (!(await appliedMigrations(d1)).has(name)) throw error;
    }
  }
}

/** The table is the one that `wrangler d1 migrations` keeps, so the two never disagree. */
async function appliedMigrations(d1: D1Database): Promise<Set<string>> {
  const [, rows] = await d1.batch<{ name: string }>([
    d1.prepare(`CREATE TABLE IF NOT EXISTS d1_migrations (
      id INTEGER PRIMARY KEY AUTOINCREMENT,
      name TEXT UNIQUE,
      applied_at TIMESTAMP DEFAULT CURRENT_TIMESTAMP NOT NULL
    )`),
    d1.prepare('SELECT name FROM d1_migrations'),
  ]);
  return new Set(rows?.results.map(({ name }) => name));
}
