import { eq } from 'drizzle-orm';
import type { Database } from '../kernel/context.ts';
import { getById } from '../kernel/records.ts';
import { filesRevision } from './files.ts';
import { agentSkills, skills } from './tables/packages.ts';

export function addSkills(db: Database, agentId: string, skillIds: string[]): void {
  for (const skillId of skillIds) {
    getById(db, skills, skillId, 'skill');
    db.insert(agentSkills).values({ agentId, skillId }).onConflictDoNothing().run();
  }
}

export function clearSkills(db: Database, agentId: string): void {
  db.delete(agentSkills).where(eq(agentSkills.agentId, agentId)).run();
}

/** The grant's summary of an agent's skills and documents, so that an agent with neither needs no request. */
export function libraryFor(db: Database, agentId: string) {
  return {
    skills: skillsOf(db, agentId).map((skill) => ({ ...skill, revision: filesRevision(db, skill.id) ?? '' })),
    documentsRevision: filesRevision(db, agentId),
  };
}

export function skillsOf(db: Database, agentId: string) {
  return db
    .select({ id: skills.id, slug: skills.slug, source: skills.source })
    .from(agentSkills)
    .innerJoin(skills, eq(skills.id, agentSkills.skillId))
    .where(eq(agentSkills.agentId, agentId))
    .all();
}
