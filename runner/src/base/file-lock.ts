import { join } from 'node:path';

import { makePrivateDir } from './files.ts';
import type { Home } from './paths.ts';

const SQLITE_BUSY = 5;

/**
 * Takes a lock for the life of this process, or returns nothing if another holds it. It is the operating
 * system's file lock, by way of SQLite, so a crash cannot leave it behind.
 */
export function tryLock(home: Home, name: string, waitMs = 500): Disposable | undefined {
  makePrivateDir(home.locks);
  // Help loads this file on Node 20, which has no such module.
  const { DatabaseSync } = process.getBuiltinModule('node:sqlite');
  const database = new DatabaseSync(join(home.locks, `${name}.lock`), { timeout: waitMs });
  try {
    database.exec('BEGIN EXCLUSIVE');
    return database;
  } catch (error) {
    database.close();
    if ((error as { errcode?: number }).errcode === SQLITE_BUSY) return undefined;
    throw error;
  }
}
