import { isNotNull } from 'drizzle-orm';
import type { Database } from '../kernel/context.ts';
import { projects } from './tables/org.ts';
import { IS_FOLLOWED, tasks } from './tables/tasks.ts';

/** Whether machines have anything to look for on a forge. */
export function hasForgeWork(db: Database): boolean {
  return Boolean(
    db.select({ seq: tasks.seq }).from(tasks).where(IS_FOLLOWED).limit(1).get() ??
      db.select({ seq: projects.seq }).from(projects).where(isNotNull(projects.watchLabel)).limit(1).get(),
  );
}
