import { ApiError } from '@company-agents/shared/errors';
import { LIMITS } from '@company-agents/shared/limits';
import { and, eq } from 'drizzle-orm';
import { audit } from '../kernel/audit.ts';
import { getById, getBySlug, iso, listPage } from '../kernel/records.ts';
import { writeFiles } from '../store/files.ts';
import { addSkills, skillsOf } from '../store/skills.ts';
import { agents } from '../store/tables/org.ts';
import { agentSkills, skills } from '../store/tables/packages.ts';
import type { Handlers } from './route-handlers.ts';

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
