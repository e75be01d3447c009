import { eq } from 'drizzle-orm';
import { createTeam } from '../changes/teams.ts';
import { audit } from '../kernel/audit.ts';
import { checkSlugFree, fieldNames, findById, getById, getBySlug, iso, listPage } from '../kernel/records.ts';
import { agents, teams } from '../store/tables/org.ts';
import type { Handlers } from './route-handlers.ts';

export const teamHandlers = {
  'teams.create': (ctx, { body }) => teamView(findById(ctx.db, teams, body.id) ?? createTeam(ctx, body)),
  'teams.list': ({ db }, { query }) => listPage(db, teams, query, 'oldest first').map(teamView),
  'teams.get': ({ db }, { params }) => teamView(getBySlug(db, teams, params.teamId, 'team')),

  'teams.update'(ctx, { params, body }) {
    const { db } = ctx;
    const { id } = getBySlug(db, teams, params.teamId, 'team');
    if (body.slug) checkSlugFree(db, teams, body.slug, id);
    if (body.managerAgentId) getById(db, agents, body.managerAgentId, 'agent');
    for (const teamId of body.paysForTeamIds ?? []) getById(db, teams, teamId, 'team');
    audit(ctx, 'team.updated', id, { fields: fieldNames(body) });
    return teamView(db.update(teams).set(body).where(eq(teams.id, id)).returning().get());
  },
} satisfies Partial<Handlers>;

function teamView({ seq: _, createdAt, ...team }: typeof teams.$inferSelect) {
  return { ...team, createdAt: iso(createdAt) };
}
