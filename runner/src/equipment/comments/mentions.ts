import type { Call } from '@company-agents/shared/api/routes';
import type { Agent } from '@company-agents/shared/contract/agents';
import { newId } from '@company-agents/shared/contract/common';
import { readAll } from '@company-agents/shared/contract/paging';
import { didYouMean } from '@company-agents/shared/input/names';
import { LIMITS } from '@company-agents/shared/limits';
import { namesMentionedIn, whoIsMeant } from '@company-agents/shared/mentions';
import { truncate } from '@company-agents/shared/text';
import { planFor, readOnlySpec, settledSpec } from '../work/settings.ts';

const BOARD = ['board', 'board-operator'].map((slug) => ({ slug, name: slug }));

export const colleagues = async (call: Call): Promise<Agent[]> =>
  (await readAll((query) => call('agents.list', { query }))).filter(({ status }) => status !== 'terminated');

/**
 * Posts a comment. The control plane cannot read whom it mentions, nor write the task that wakes one of
 * them, so both are worked out here.
 */
export async function postComment(
  call: Call,
  taskRef: string,
  comment: { id: string; body: string; reopen?: boolean; attachmentIds?: string[] },
  warn: (message: string) => void,
) {
  const names = namesMentionedIn(comment.body);
  const [task, agents] = await Promise.all([
    call('tasks.get', { taskId: taskRef }),
    names.length ? colleagues(call) : [],
  ]);
  const meant = new Set(names.map((name) => whoIsMeant(name, agents)));
  const mentioned = agents.filter((agent) => meant.has(agent));
  const slugs = agents.map(({ slug }) => slug);
  for (const name of names.slice(0, LIMITS.mentions)) {
    if (!whoIsMeant(name, [...agents, ...BOARD]))
      warn(`@${name} is no agent, so it wakes nobody.${didYouMean(name, slugs)}`);
  }
  if (mentioned.length > LIMITS.mentions) warn(`A comment wakes at most ${LIMITS.mentions} agents.`);
  const settled = settledSpec(task);
  const work = settled && readOnlySpec(settled);
  const mentions = mentioned.slice(0, LIMITS.mentions).map(({ id: agentId }) => ({
    id: newId(),
    agentId,
    title: truncate(`Reply on task ${Number(task.number)}: ${task.title}`, LIMITS.titleChars),
    description: truncate(comment.body, LIMITS.textChars / 10),
    ...(work && { work, workPlan: planFor(work) }),
  }));
  const forPeople = names.some((name) => whoIsMeant(name, BOARD));
  return call('comments.create', { taskId: task.id, body: { ...comment, mentions, forPeople } });
}
