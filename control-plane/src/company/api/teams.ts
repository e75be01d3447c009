import type { newTeam } from '@company-agents/shared/contract/teams';
import type { Wire } from '@company-agents/shared/sealing/mark';
import { slugify } from '@company-agents/shared/text';
import { eq } from 'drizzle-orm';
import { audit } from '../kernel/audit.ts';
import type { Context, Handlers } from '../kernel/context.ts';
import {
  checkSlugFree,
  fieldNames,
  findById,
  freeSlug,
  getById,
  getBySlug,
  iso,
  listPage,
} from '../kernel/records.ts';
import { agents, teams } from '../store/tables/org.ts';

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

export function createTeam(ctx: Context, team: Wire<typeof newTeam>) {
  const { db } = ctx;
  if (team.managerAgentId) getById(db, agents, team.managerAgentId, 'agent');
  const slug = team.slug
    ? checkSlugFree(db, teams, team.slug, team.id)
    : freeSlug(db, teams, slugify(team.name) || 'team');
  audit(ctx, 'team.created', team.id, { slug });
  return db
    .insert(teams)
    .values({ ...team, slug, createdAt: ctx.now })
    .returning()
    .get();
}

function teamView({ seq: _, createdAt, ...team }: typeof teams.$inferSelect) {
  return { ...team, createdAt: iso(createdAt) };
}
