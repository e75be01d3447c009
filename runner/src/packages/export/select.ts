import type { Call } from '@company-agents/shared/api/routes';
import type { ExportRequest } from '@company-agents/shared/contract/packages';
import { readAll } from '@company-agents/shared/contract/paging';
import type { Task } from '@company-agents/shared/contract/tasks';
import { pickByName } from '../../base/pick-by-name.ts';
import { type CompanyState, checkReadable } from '../company-state.ts';
import { originOf } from '../format/origin.ts';
import { asSlug } from '../format/package.ts';
import { textOf } from '../format/yaml.ts';
import { Draft } from './draft.ts';

export type Selection = Awaited<ReturnType<typeof select>>;

/** The records that an export holds, each as a draft with a slug and a path of its own. */
export async function select(call: Call, state: CompanyState, request: ExportRequest, warnings: string[]) {
  const { include = { company: true, agents: true } } = request;
  const pick = <Item extends { id: string; slug: string }>(
    items: Item[],
    noun: string,
    all = false,
    refs?: string[],
  ) => {
    if (!refs) return all ? items : [];
    const named = items.map((item) => ({ name: item.slug, ...item }));
    const ids = refs.map((ref) => pickByName(named, ref, noun).id);
    return items.filter(({ id }) => ids.includes(id));
  };

  const employed = state.agent.filter(({ status }) => status !== 'terminated');
  const agents = pick(employed, 'agent', include.agents, request.agents);
  const everyone = Boolean(include.agents) && !request.agents;
  const teams = state.team.filter(({ id }) => everyone || agents.some(({ teamId }) => teamId === id));
  const used = state.skill.filter(({ agentIds }) => agents.some(({ id }) => agentIds.includes(id)));
  const skills = include.skills || request.skills ? pick(state.skill, 'skill', true, request.skills) : used;
  const withTasks = pick(state.project, 'project', false, request.projectIssues);
  const named = pick(state.project, 'project', include.projects, request.projects);
  const projects = state.project.filter((project) => named.includes(project) || withTasks.includes(project));

  const narrowed = Boolean(request.issues || request.projectIssues);
  const allWork = Boolean(include.tasks || include.issues) && !narrowed;
  const work = await readWork(call, state, allWork || narrowed);
  const chosen = pick(
    work,
    'task',
    allWork,
    request.issues?.map((ref) => slugForNumber(work, ref)),
  );
  const wanted = work.filter(
    (each) => chosen.includes(each) || withTasks.some(({ id }) => id === each.projectId),
  );

  const left = [
    !projects.length && state.project.length && 'projects',
    !allWork &&
      !narrowed &&
      (state.routine.length || (await call('tasks.list', { query: { limit: 1 } })).length) &&
      'tasks',
    !include.skills && !request.skills && skills.length < state.skill.length && 'skills that no agent uses',
  ].filter(Boolean);
  if (!request.include && left.length)
    warnings.push(`Left out: ${left.join(', ')}. To have them, use --include all.`);

  const drafts = <Item extends Draft['record'] & { slug: string }>(kind: Draft['kind'], records: Item[]) =>
    records.map((record) => new Draft(kind, record, record.slug)).sort((a, b) => (a.slug < b.slug ? -1 : 1));
  return {
    withCompany: Boolean(include.company),
    teams: drafts('team', teams),
    agents: drafts('agent', agents),
    skills: drafts('skill', skills),
    projects: drafts('project', withFreeSlugs(projects)),
    tasks: drafts(
      'task',
      wanted.filter((each) => 'number' in each),
    ),
    routines: drafts(
      'routine',
      wanted.filter((each) => 'triggers' in each),
    ),
    workflows: everyone ? state.workflow : [],
  };
}

/** Routines and tasks, which share a folder and so must not share a slug. */
async function readWork(call: Call, { routine }: CompanyState, needed: boolean) {
  const all = needed ? await readAll((query) => call('tasks.list', { query })) : [];
  const tasks = all.filter(isOwnWork).reverse();
  checkReadable(tasks);
  const slugOf = ({ metadata, title }: Task) =>
    originOf(metadata)?.slug ?? (asSlug(title.slice(0, 60)) || 'task');
  return withFreeSlugs([...routine, ...tasks.map((task) => ({ ...task, slug: slugOf(task) }))]);
}

/** Tasks made by a routine, workflow or mention are not exported, since they would be made again. */
const isOwnWork = (task: Task): boolean =>
  !task.threadId && task.createdBy.type !== 'system' && !task.workflowRunId;

function slugForNumber(work: { slug: string; number?: number }[], ref: string): string {
  return work.find(({ number }) => number && textOf(number) === ref.replace(/^#/, ''))?.slug ?? ref;
}

function withFreeSlugs<Item extends { slug: string }>(items: Item[]): Item[] {
  const taken = new Set<string>();
  return items.map((item) => {
    let { slug } = item;
    for (let n = 2; taken.has(slug); n++) slug = `${item.slug}-${n}`;
    taken.add(slug);
    return { ...item, slug };
  });
}
