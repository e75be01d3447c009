import type { newSkill } from '@company-agents/shared/contract/skills';
import { ApiError } from '@company-agents/shared/errors';
import { LIMITS } from '@company-agents/shared/limits';
import type { Wire } from '@company-agents/shared/sealing/mark';
import { and, eq } from 'drizzle-orm';
import { audit } from '../kernel/audit.ts';
import type { Context, Database, Handlers } from '../kernel/context.ts';
import { getById, getBySlug, iso, listPage } from '../kernel/records.ts';
import { filesRevision, writeFiles } from '../store/files.ts';
import { agents } from '../store/tables/org.ts';
import { agentSkills, skills } from '../store/tables/packages.ts';

export const skillHandlers = {
  'skills.list': ({ db }, { query }) =>
    listPage(db, skills, query, 'oldest first').map(({ seq: _, createdAt, updatedAt, ...skill }) => ({
      ...skill,
      agentIds: db
        .select()
        .from(agentSkills)
        .where(eq(agentSkills.skillId, skill.id))
        .all()
        .map(({ agentId }) => agentId),
      createdAt: iso(createdAt),
      updatedAt: iso(updatedAt),
    })),

  'skills.delete'(ctx, { params }) {
    const { db } = ctx;
    const { id } = getById(db, skills, params.skillId, 'skill');
    db.delete(agentSkills).where(eq(agentSkills.skillId, id)).run();
    db.delete(skills).where(eq(skills.id, id)).run();
    writeFiles(db, { id, parts: [] });
    audit(ctx, 'skill.deleted', id);
    return { ok: true };
  },

  'skills.assign'(ctx, { params, body: { add, remove } }) {
    const { id: agentId } = getBySlug(ctx.db, agents, params.agentId, 'agent');
    for (const skillId of remove) {
      const assignment = and(eq(agentSkills.agentId, agentId), eq(agentSkills.skillId, skillId));
      ctx.db.delete(agentSkills).where(assignment).run();
    }
    addSkills(ctx.db, agentId, add);
    const skillIds = skillsOf(ctx.db, agentId).map(({ id }) => id);
    if (skillIds.length > LIMITS.agentSkills)
      throw new ApiError('too_large', `An agent can have at most ${LIMITS.agentSkills} skills.`);
    audit(ctx, 'skill.assigned', agentId, { added: add.join(','), removed: remove.join(',') });
    return { agentId, skillIds };
  },
} satisfies Partial<Handlers>;

export function saveSkill(ctx: Context, skill: Wire<typeof newSkill>): void {
  const changed = { ...skill, updatedAt: ctx.now };
  ctx.db
    .insert(skills)
    .values({ ...changed, createdAt: ctx.now })
    .onConflictDoUpdate({ target: skills.id, set: changed })
    .run();
  audit(ctx, 'skill.saved', skill.id);
}

export function addSkills(db: Database, agentId: string, skillIds: string[]): void {
  for (const skillId of skillIds) {
    getById(db, skills, skillId, 'skill');
    db.insert(agentSkills).values({ agentId, skillId }).onConflictDoNothing().run();
  }
}

export function clearSkills(db: Database, agentId: string): void {
  db.delete(agentSkills).where(eq(agentSkills.agentId, agentId)).run();
}

/** What a grant says of an agent's skills and documents, so that one with neither costs no request. */
export function libraryFor(db: Database, agentId: string) {
  return {
    skills: skillsOf(db, agentId).map((skill) => ({ ...skill, revision: filesRevision(db, skill.id) ?? '' })),
    documentsRevision: filesRevision(db, agentId),
  };
}

function skillsOf(db: Database, agentId: string) {
  return db
    .select({ id: skills.id, slug: skills.slug, source: skills.source })
    .from(agentSkills)
    .innerJoin(skills, eq(skills.id, agentSkills.skillId))
    .where(eq(agentSkills.agentId, agentId))
    .all();
}
