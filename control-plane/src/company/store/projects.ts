import type { Context } from '../kernel/context.ts';
import { getById } from '../kernel/records.ts';
import { projects } from './tables/org.ts';

export function clientIdOf({ db }: Context, projectId: string | null): string | null {
  return projectId ? getById(db, projects, projectId, 'project').clientId : null;
}
