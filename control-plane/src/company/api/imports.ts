import { type changeSet, isCeo } from '@company-agents/shared/contract/imports';
import { ApiError } from '@company-agents/shared/errors';
import type { Wire } from '@company-agents/shared/sealing/mark';
import { setAgentStatus } from '../changes/agents.ts';
import { addComment } from '../changes/comments.ts';
import { createProject } from '../changes/projects.ts';
import { saveSkill } from '../changes/skills.ts';
import { moveTask, TRANSITION_TO } from '../changes/task-status.ts';
import { createTask } from '../changes/tasks.ts';
import { createTeam } from '../changes/teams.ts';
import { changeAgent, hireAgent } from '../flows/org/agents.ts';
import { createRequestedTask } from '../flows/tasks/delegation.ts';
import { createRoutine, updateRoutine } from '../flows/workflows/routines.ts';
import { saveWorkflow } from '../flows/workflows/save.ts';
import { audit } from '../kernel/audit.ts';
import type { Context } from '../kernel/context.ts';
import { findById } from '../kernel/records.ts';
import { mayHire } from '../policy/org-rights.ts';
import type { WaitReason } from '../policy/wait-reasons.ts';
import { getAgent } from '../store/agents.ts';
import { setBlockers } from '../store/blockers.ts';
import { writeFiles } from '../store/files.ts';
import { profileOf } from '../store/profile.ts';
import { addSkills, clearSkills } from '../store/skills.ts';
import { agents, projects, teams } from '../store/tables/org.ts';
import { skills } from '../store/tables/packages.ts';
import { routines } from '../store/tables/workflows.ts';
import { getTask } from '../store/tasks.ts';
import { budgetHandlers } from './budgets.ts';
import { fileHandlers } from './files.ts';
import { foundCompany, type NewCompany, profileHandlers } from './profile.ts';
import { projectHandlers } from './projects.ts';
import type { Handlers } from './route-handlers.ts';
import { skillHandlers } from './skills.ts';
import { teamHandlers } from './teams.ts';

export type Changes = Wire<typeof changeSet>;

const NOT_STARTED: WaitReason = {
  code: 'imported',
  message: 'It was imported. Start it with: company-agents task retry',
};

const NOT_APPROVED = { code: 'manual', message: 'An agent imported it. Resume it to approve the hire.' };

export const packageHandlers = {
  ...fileHandlers,
  ...skillHandlers,

  'imports.commit'(ctx, { params, body }) {
    const { actor } = ctx;
    if (actor.type === 'agent') checkSafe(ctx, actor.id, body);
    if (body.company) {
      if (actor.type !== 'member' || actor.role !== 'owner')
        throw new ApiError(
          'permission_denied',
          'Only an owner can replace the company itself. Leave that part out.',
        );
      const { name, description, goals, metadata, timezone, settings } = body.company;
      const profile = { name, description, goals, metadata, timezone, settings };
      profileHandlers['companies.update'](ctx, { params, query: undefined, body: profile });
    }
    return applyChanges(ctx, body);
  },
} satisfies Partial<Handlers>;

export function foundWith(ctx: Context, company: NewCompany, changes: Changes) {
  foundCompany(ctx, company);
  return applyChanges(ctx, changes);
}

/** An agent's import only adds, and grants nothing that a person has to decide. */
function checkSafe({ db }: Context, agentId: string, changes: Changes): void {
  const refuse = (message: string) => new ApiError('permission_denied', message);
  if (!isCeo(getAgent(db, agentId))) throw refuse('Of agents, only the CEO may import.');
  const added = [
    changes.agents,
    changes.teams,
    changes.projects,
    changes.skills,
    changes.routines,
    changes.tasks,
  ];
  const ids = new Set(added.flat().map(({ id }) => id));
  const replaces = [...ids].some((id) =>
    [agents, teams, projects, skills, routines].some((table) => findById(db, table, id)),
  );
  const strays =
    changes.fileSets.some(({ id }) => !ids.has(id)) ||
    changes.comments.some(({ taskId }) => !ids.has(taskId));
  if (replaces || strays || changes.company) throw refuse("An agent's import cannot replace anything.");
  const empowers = changes.agents.some(
    (agent) => isCeo(agent) || Object.values(agent.permissions).some(Boolean),
  );
  if (empowers || changes.budgets.length || changes.workflows.length)
    throw refuse("An agent's import cannot bring permissions, budgets or workflows.");
}

function applyChanges(ctx: Context, changes: Changes): { ok: true } {
  const { db } = ctx;
  const companyId = profileOf(ctx).id;
  const input = <Body, Params>(body: Body, params?: Params) => ({
    params: { companyId, ...(params as Params) },
    query: undefined,
    body,
  });

  for (const skill of changes.skills) saveSkill(ctx, skill);
  // Teams and agents refer to each other, so a team gets its manager afterwards.
  for (const { paysForTeamIds: _, ...team } of changes.teams)
    if (!findById(db, teams, team.id)) createTeam(ctx, { ...team, managerAgentId: null });
  for (const agent of changes.agents) saveAgent(ctx, agent);
  for (const { id, ...team } of changes.teams) teamHandlers['teams.update'](ctx, input(team, { teamId: id }));

  for (const client of changes.clients) projectHandlers['clients.create'](ctx, input(client, {}));
  for (const { id, ...project } of changes.projects) {
    if (findById(db, projects, id))
      projectHandlers['projects.update'](ctx, input(project, { projectId: id }));
    else createProject(ctx, { id, ...project });
  }
  addTasks(ctx, changes);

  for (const { id, triggers, ...fields } of changes.routines) {
    const routine = { ...fields, triggers: turnedOff(triggers) };
    // A package that states no trigger takes none away.
    if (findById(db, routines, id)) updateRoutine(ctx, id, triggers.length ? routine : fields);
    else createRoutine(ctx, { id, ...routine });
  }
  for (const workflow of changes.workflows)
    saveWorkflow(ctx, { ...workflow, triggers: turnedOff(workflow.triggers) });
  for (const budget of changes.budgets) budgetHandlers['budgets.set'](ctx, input(budget, {}));
  for (const fileSet of changes.fileSets) writeFiles(db, fileSet);

  // Saving a skill comes this way too, and has its own entry.
  const { company, skills, fileSets: _, ...others } = changes;
  if (company || Object.values(others).some((records) => records.length))
    audit(ctx, 'company.imported', companyId, { agents: changes.agents.length, skills: skills.length });
  return { ok: true };
}

const turnedOff = <Trigger>(triggers: Trigger[]) =>
  triggers.map((trigger) => ({ ...trigger, enabled: false }));

function saveAgent(
  ctx: Context,
  { id, skillIds, runtimeConfig, ...fields }: Changes['agents'][number],
): void {
  const agent = {
    ...fields,
    runtimeConfig: { ...runtimeConfig, schedule: { ...runtimeConfig.schedule, enabled: false } },
  };
  if (findById(ctx.db, agents, id)) {
    changeAgent(ctx, id, agent);
    clearSkills(ctx.db, id);
  } else {
    const approved = mayHire(ctx, { id, ...agent });
    const hired = hireAgent(ctx, { id, ...agent });
    if (!approved) setAgentStatus(ctx, hired, 'paused', NOT_APPROVED);
  }
  addSkills(ctx.db, id, skillIds);
}

function addTasks(ctx: Context, { tasks, comments }: Changes): void {
  for (const { state, ...task } of tasks) {
    (task.parentId ? createRequestedTask : createTask)(ctx, { ...task, blockedByTaskIds: [] });
    const created = getTask(ctx.db, task.id);
    if (state === 'open') moveTask(ctx, created, 'block', { statusReason: NOT_STARTED });
    else moveTask(ctx, created, TRANSITION_TO[state]);
  }
  for (const { id, blockedByTaskIds } of tasks) {
    if (!blockedByTaskIds.length) continue;
    setBlockers(ctx, getTask(ctx.db, id), blockedByTaskIds);
  }
  for (const comment of comments) addComment(ctx, getTask(ctx.db, comment.taskId), comment);
}
