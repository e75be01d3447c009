import type { newTeam } from '@company-agents/shared/contract/teams';
import type { Wire } from '@company-agents/shared/sealing/mark';
import { slugify } from '@company-agents/shared/text';
import { audit } from '../kernel/audit.ts';
import type { Context } from '../kernel/context.ts';
import { checkSlugFree, freeSlug, getById, insertRecord } from '../kernel/records.ts';
import { agents, teams } from '../store/tables/org.ts';

export function createTeam(ctx: Context, team: Wire<typeof newTeam>) {
  const { db } = ctx;
  if (team.managerAgentId) getById(db, agents, team.managerAgentId, 'agent');
  const slug = team.slug
    ? checkSlugFree(db, teams, team.slug, team.id)
    : freeSlug(db, teams, slugify(team.name) || 'team');
  audit(ctx, 'team.created', team.id, { slug });
  return insertRecord(ctx, teams, { ...team, slug });
}
