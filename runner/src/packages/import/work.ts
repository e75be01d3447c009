import { newId } from '@company-agents/shared/contract/common';
import type { ChangeSet } from '@company-agents/shared/contract/imports';
import type { Project } from '@company-agents/shared/contract/projects';
import type { Routine } from '@company-agents/shared/contract/routines';
import type { NewTrigger } from '@company-agents/shared/contract/triggers';
import { inputFiles } from '@company-agents/shared/contract/workflow-definition';
import { parse } from '@company-agents/shared/parse';
import { compileWorkflow } from '@company-agents/shared/workflows/compile';
import { UserError } from '../../base/errors.ts';
import { PROJECT_FIELDS, ROUTINE_FIELDS, readFields, TASK_FIELDS } from '../format/fields.ts';
import { OWN_SIDECAR } from '../format/layout.ts';
import { asSlug } from '../format/package.ts';
import { readComments, readState } from '../format/tasks.ts';
import { readTriggers } from '../format/triggers.ts';
import { retarget } from '../format/workflows.ts';
import { getAt, textOf, textsOf } from '../format/yaml.ts';
import { keptUnlessStated, naming, type Placed, type Plan, topDown } from './plan.ts';
import { planWork } from './work-settings.ts';

export function planProjects(plan: Plan): Pick<ChangeSet, 'projects' | 'clients'> {
  const clients: ChangeSet['clients'] = [];
  const clientNamed = (name: string): string => {
    const slug = asSlug(name);
    const known = [...(plan.given.existing?.clients ?? []), ...clients].find(
      (client) => client.slug === slug,
    );
    const id = known?.id ?? newId();
    if (!known) clients.push({ id, name, slug });
    return id;
  };
  const projects = plan.written('project').map((item) => {
    const { doc } = item;
    const current = item.current as Project | undefined;
    const fields = readFields(PROJECT_FIELDS, doc, plan.warnings, current);
    const [owner] = plan.link(item, 'owner', 'agent');
    const lead = textOf(doc.paperclip.leadAgentSlug);
    const client = textOf(doc.own.client);
    item.detail = fields.description;
    return {
      ...fields,
      ...naming(item),
      ...planWork(plan, item),
      leadAgentId:
        owner ??
        plan.resolve(doc, 'leadAgentSlug', 'agent', lead) ??
        keptUnlessStated(item, 'owner', current?.leadAgentId),
      clientId: client ? clientNamed(client) : (current?.clientId ?? null),
      metadata: plan.metadata(doc, fields.metadata),
    };
  });
  return { projects, clients };
}

export function planTasks(plan: Plan): Pick<ChangeSet, 'tasks' | 'comments'> {
  const named = ({ doc }: Placed, field: string) =>
    textsOf(doc.paperclip[field]).flatMap((slug) => {
      plan.resolve(doc, field, 'task', slug);
      return plan.placed(plan.find(doc, 'task', slug)) ?? [];
    });
  const ordered = topDown(
    plan.written('task'),
    (item) => named(item, 'parent')[0],
    (cycle) =>
      new UserError(`These tasks are each other's parents: ${cycle.map(({ slug }) => slug).join(' → ')}.`),
  );
  const tasks = ordered.map((item) => {
    const state = readState(item.doc);
    item.detail = state === 'open' ? 'waits for you to start it' : state;
    return {
      ...readFields(TASK_FIELDS, item.doc, plan.warnings),
      ...(plan.given.ceo && { budgetUsd: null, budgetTokens: null }),
      ...assignment(plan, item),
      ...planWork(plan, item),
      id: item.id,
      state,
      // An agent's subtask would have to be paid for by its parent.
      parentId: plan.given.ceo ? null : (named(item, 'parent')[0]?.id ?? null),
      blockedByTaskIds: named(item, 'blockedBy').map(({ id }) => id),
      metadata: plan.metadata(item.doc, null),
    };
  });
  const comments = ordered.flatMap(({ id, doc }) =>
    readComments(doc).map((body) => ({ id: newId(), taskId: id, body })),
  );
  return { tasks, comments };
}

export function planRoutines(plan: Plan): ChangeSet['routines'] {
  return plan.written('routine').map((item) => {
    const triggers = readTriggers(item.doc, plan.warnings);
    item.detail = describeTriggers(triggers);
    return {
      ...readFields(ROUTINE_FIELDS, item.doc, plan.warnings, item.current),
      ...(plan.given.ceo && { budgetUsd: null }),
      ...assignment(plan, item),
      ...planWork(plan, item),
      id: item.id,
      slug: item.slug,
      triggers,
      metadata: plan.metadata(item.doc, null),
    };
  });
}

function assignment(plan: Plan, item: Placed) {
  const { doc } = item;
  const current = item.current as Routine | undefined;
  const [assignee] = plan.link(item, 'assignee', 'agent');
  const holder = plan
    .written('project')
    .find(({ doc: project }) => project === doc.parent || [...project.links.values()].includes(doc));
  const [project] = plan.link(item, 'project', 'project');
  return {
    assigneeAgentId: assignee ?? keptUnlessStated(item, 'assignee', current?.assigneeAgentId),
    projectId: project ?? holder?.id ?? keptUnlessStated(item, 'project', current?.projectId),
  };
}

export function planWorkflows(plan: Plan): ChangeSet['workflows'] {
  const agents = [
    ...plan.items.filter(({ kind }) => kind === 'agent'),
    ...(plan.given.existing?.agent ?? []),
  ];
  const zone =
    plan.given.existing?.company.timezone ??
    (textOf(getAt(plan.pkg.company.own, 'company.timezone')) || 'UTC');
  const warn = (message: string) => void plan.warnings.push(message);
  return plan.written('workflow').flatMap((item) => {
    const { doc, id, slug, action } = item;
    const missing: string[] = [];
    const agentFor = (written: string) => {
      const agentId = plan.idOf(doc, 'agent', written);
      if (!agentId) missing.push(written);
      return agents.find((agent) => agent.id === agentId)?.slug;
    };
    const source = retarget(textOf(doc.own.source), agentFor, action === 'rename' ? slug : undefined);
    if (missing.length) {
      Object.assign(item, { action: 'skip', reason: `It needs the agent ${missing[0]}.` });
      plan.warnings.push(`The workflow ${doc.slug} is left out, since its agent ${missing[0]} is.`);
      return [];
    }
    const fileName = `${OWN_SIDECAR}, workflow ${doc.slug}`;
    const files = parse(inputFiles, doc.own.files ?? [], `files of ${fileName}`);
    const workflow = compileWorkflow(source, {
      fileName,
      agents,
      files,
      workflows: [{ id, slug }],
      zone,
      warn,
    });
    if (workflow.id !== id)
      throw new UserError(`${fileName}: its source has another slug, ${workflow.slug}.`);
    item.detail = describeTriggers(workflow.triggers);
    return [workflow];
  });
}

function describeTriggers(triggers: NewTrigger[]): string {
  const described = triggers.map((trigger) =>
    trigger.kind === 'schedule' ? `${trigger.cronExpression} ${trigger.timezone ?? ''}`.trim() : 'webhook',
  );
  return described.length ? `${described.join('; ')} (off)` : 'no triggers';
}
