import { z } from 'zod';
import { sealed } from '../sealing/mark.ts';
import { clientId, id, jsonObject, name, page, slug, text, time } from './common.ts';
import { COMPANY, defineRoutes, onCompany } from './route.ts';

const fields = {
  name,
  slug,
  description: sealed(text, 'team.description'),
  metadata: sealed(jsonObject, 'team.metadata'),
  managerAgentId: id.nullable(),
  /** Interface agreements: the teams whose agents may bill delegated work to this one. */
  paysForTeamIds: z.array(id).max(100),
};

export const team = z.object({ id, ...fields, createdAt: time });
export type Team = z.output<typeof team>;

export const newTeam = z.strictObject({
  id: clientId,
  name,
  slug: slug.optional(),
  description: fields.description.default(''),
  metadata: fields.metadata.default({}),
  managerAgentId: fields.managerAgentId.default(null),
});

export const teamRoutes = defineRoutes({
  'teams.create': {
    ...onCompany.post(`${COMPANY}/teams`, 'operator'),
    summary: 'Create a team',
    body: newTeam,
    response: team,
    status: 201,
  },
  'teams.list': {
    ...onCompany.get(`${COMPANY}/teams`, 'viewer'),
    summary: 'List teams, oldest first',
    agents: true,
    query: page,
    response: z.array(team),
  },
  'teams.get': {
    ...onCompany.get(`${COMPANY}/teams/:teamId`, 'viewer'),
    summary: 'Read a team, by id or slug',
    agents: true,
    response: team,
  },
  'teams.update': {
    ...onCompany.patch(`${COMPANY}/teams/:teamId`, 'operator'),
    summary: 'Change a team or its interface agreements',
    body: z.strictObject(fields).partial(),
    response: team,
  },
});
