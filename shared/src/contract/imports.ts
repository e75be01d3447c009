import { z } from 'zod';
import { LIMITS } from '../limits.ts';
import { budgetTokens, budgetUsd } from '../money/amounts.ts';
import { newAgent } from './agents.ts';
import { capKey } from './budgets.ts';
import { commentBody } from './comments.ts';
import { id, ok } from './common.ts';
import { newCompany } from './companies.ts';
import { fileSet, PACKAGE_LIMITS } from './files.ts';
import { client, newProject } from './projects.ts';
import { COMPANY, defineRoutes } from './route.ts';
import { newRoutine } from './routines.ts';
import { newSkill } from './skills.ts';
import { newTask } from './tasks.ts';
import { newTeam } from './teams.ts';
import { newWorkflow } from './workflows.ts';

const list = <Item extends z.ZodType>(item: Item) => z.array(item).max(PACKAGE_LIMITS.files);

/** All that an import writes, in one transaction. A record whose id exists replaces that one. */
export const changeSet = z.strictObject({
  /** For a company that exists, it is given only to replace what the company says of itself. */
  company: newCompany.nullable(),
  skills: list(newSkill),
  teams: list(newTeam.extend({ paysForTeamIds: z.array(id).max(100) })),
  /** Managers before those who report to them. */
  agents: list(newAgent.extend({ skillIds: z.array(id).max(LIMITS.agentSkills) })),
  clients: list(client.omit({ createdAt: true })),
  projects: list(newProject),
  /** Parents before their subtasks. One that is `open` waits for a person to start it. */
  tasks: list(newTask.extend({ state: z.enum(['open', 'done', 'failed', 'cancelled']) })),
  comments: list(z.strictObject({ id, taskId: id, body: commentBody })),
  routines: list(newRoutine),
  workflows: list(newWorkflow),
  budgets: list(capKey.extend({ usd: budgetUsd.nullable(), tokens: budgetTokens.nullable() })),
  fileSets: list(fileSet),
});
export type ChangeSet = z.output<typeof changeSet>;

const commits = {
  method: 'POST',
  direct: true,
  maxBytes: PACKAGE_LIMITS.requestBytes,
  response: ok,
} as const;

export const importRoutes = defineRoutes({
  'imports.found': {
    ...commits,
    path: '/api/imports',
    summary: 'Create a company with all that is in it, or not at all',
    servedBy: 'directory',
    access: 'device',
    body: changeSet.extend({ company: newCompany }),
  },
  'imports.commit': {
    ...commits,
    path: `${COMPANY}/imports`,
    summary: 'Write all of a planned import, or none of it',
    servedBy: 'company',
    access: 'operator',
    agents: true,
    body: changeSet,
  },
});

/** The one agent that may import. */
export const isCeo = ({ role }: { role: string }): boolean => role.toLowerCase() === 'ceo';
