import { isDeepStrictEqual } from 'node:util';
import type { Call } from '@company-agents/shared/api/routes';
import { readAll } from '@company-agents/shared/contract/paging';
import type { Routine } from '@company-agents/shared/contract/routines';
import {
  type NewTrigger,
  scheduleSettings,
  type Trigger,
  webhookSettings,
} from '@company-agents/shared/contract/triggers';
import { type CompanyState, checkReadable } from '../company-state.ts';
import { PROJECT_FIELDS, ROUTINE_FIELDS, TASK_FIELDS } from '../format/fields.ts';
import { readComments, readState, stateOf } from '../format/tasks.ts';
import { readTriggers, toPaperclip } from '../format/triggers.ts';
import { retarget } from '../format/workflows.ts';
import { type Dict, listOf, setAt, textsOf } from '../format/yaml.ts';
import { withoutCredentials } from '../sources/address.ts';
import type { Draft } from './draft.ts';
import { includedBy, withId } from './org.ts';
import { holdsPathOrCredential, scrubSettings } from './scrub.ts';
import type { Selection } from './select.ts';
import { writeWorkSettings } from './work-settings.ts';

export async function writeWork(
  call: Call,
  state: CompanyState,
  selection: Selection,
  all: Draft[],
  warnings: string[],
) {
  const { agents, projects, tasks, routines } = selection;
  for (const draft of [...projects, ...tasks, ...routines]) writeWorkSettings(draft, agents, warnings);
  for (const project of projects) {
    const { leadAgentId, clientId, watchLabel } = project.record;
    if (watchLabel)
      warnings.push(
        `${project.slug}: its watched label is left out, so that an import starts no work by itself.`,
      );
    const lead = withId(agents, leadAgentId);
    project.writeFields(PROJECT_FIELDS);
    project.writeReferences('owner', lead, 'one');
    project.writeReferences('includes', includedBy(project, all), 'list', 'path');
    if (project.paperclip.leadAgentSlug) setAt(project.paperclip, 'leadAgentSlug', lead[0]?.slug);
    setAt(project.own, 'client', state.clients.find(({ id }) => id === clientId)?.name);
    for (const place of scrubSettings(project.paperclip, 'paperclip')) {
      setAt(project, place, undefined);
      warnings.push(`${project.slug}: left out as a secret or a path of this machine: ${place}.`);
    }
  }

  for (const draft of [...tasks, ...routines]) {
    draft.writeFields(draft.kind === 'task' ? TASK_FIELDS : ROUTINE_FIELDS);
    draft.writeReferences('assignee', withId(agents, draft.record.assigneeAgentId), 'one');
    draft.writeReferences('project', withId(projects, draft.record.projectId), 'one');
  }
  for (const routine of routines) writeTriggers(routine, state.company.timezone);
  for (const task of tasks) {
    const { id: taskId, status, parentId, blockedByTaskIds, attachments } = task.record;
    if (attachments?.length) {
      warnings.push(
        `${task.slug}: its attachments are left out, since a package has no place for them. To save them: company-agents task files ${task.record.number} --out DIR`,
      );
    }
    if (stateOf(status) !== readState(task))
      task.paperclip.status = stateOf(status) === 'open' ? 'todo' : status;
    setAt(task.paperclip, 'parent', withId(tasks, parentId)[0]?.slug);
    const blockers = withId(tasks, ...blockedByTaskIds).map(({ slug }) => slug);
    if (!isDeepStrictEqual(blockers, textsOf(task.paperclip.blockedBy).sort()))
      setAt(task.paperclip, 'blockedBy', blockers.length ? blockers : undefined);

    const comments = await readAll((query) => call('comments.list', { taskId, query }));
    checkReadable(comments);
    const newer = comments
      .slice(readComments(task).length)
      .map(({ author, body }) => ({ authorType: author.type === 'agent' ? 'agent' : 'user', body }));
    if (newer.length) task.paperclip.comments = [...listOf(task.paperclip.comments), ...newer];
  }
}

function settingsOf(trigger: Trigger | NewTrigger): NewTrigger {
  const { shape } = trigger.kind === 'schedule' ? scheduleSettings : webhookSettings;
  const instant = (key: string, value: unknown) =>
    key.endsWith('At') && value ? new Date(String(value)).toISOString() : value;
  return Object.fromEntries(
    Object.keys(shape).map((key) => [key, instant(key, (trigger as Dict)[key])]),
  ) as NewTrigger;
}

function writeTriggers(routine: Draft<Routine>, timezone: string): void {
  if (!routine.front.schedule) routine.front.recurring = true;
  const live = routine.record.triggers.map(settingsOf);
  const exact = () => isDeepStrictEqual(readTriggers(routine).map(settingsOf), live);
  if (exact()) return;
  delete routine.own.triggers;
  delete routine.front.schedule;
  routine.front.recurring = true;
  routine.paperclip.triggers = live.flatMap((trigger) => toPaperclip(trigger, timezone));
  if (!exact()) routine.own.triggers = live;
}

/** Our sidecar's entry for each workflow. */
export async function readWorkflows(call: Call, { workflows, agents }: Selection, warnings: string[]) {
  const entries: { id: string; slug: string; own: Dict }[] = [];
  for (const { id, slug } of workflows) {
    const workflow = await call('workflows.get', { workflowId: id });
    checkReadable([workflow]);
    const { source, definition, plan, files } = workflow;
    const url = definition.repository?.url ?? '';
    if (holdsPathOrCredential(withoutCredentials(url))) {
      warnings.push(`The workflow ${slug} is left out, since its repository is a path on this machine.`);
      continue;
    }
    const portable = retarget(
      source.replace(url, () => withoutCredentials(url)),
      (_, step) => withId(agents, plan.steps[step]?.agentId)[0]?.slug,
    );
    entries.push({ id, slug, own: { source: portable, ...(files.length > 0 && { files }) } });
  }
  return entries;
}
