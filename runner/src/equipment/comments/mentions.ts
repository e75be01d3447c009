import type { Call } from '@company-agents/shared/api/routes';
import type { Agent } from '@company-agents/shared/contract/agents';
import { newId } from '@company-agents/shared/contract/common';
import { readAll } from '@company-agents/shared/contract/paging';
import { LIMITS } from '@company-agents/shared/limits';
import { truncate } from '@company-agents/shared/text';

/** An `@slug` that is not part of an address or a package name. */
const MENTION = /(?<![\p{L}\p{N}_./-])@([\p{L}\p{N}][\p{L}\p{M}\p{N}_-]*)(?![\p{L}\p{N}_/-])/gu;

const BOARD = /^board(-operator)?$/;

export const slugsMentionedIn = (text: string): Set<string> =>
  new Set([...text.matchAll(MENTION)].map(([, slug = '']) => slug.toLowerCase().replace(/[-_]+$/, '')));

export const colleagues = async (call: Call): Promise<Agent[]> =>
  (await readAll((query) => call('agents.list', { query }))).filter(({ status }) => status !== 'terminated');

/**
 * Posts a comment. The control plane cannot read whom it mentions, nor write the task that wakes one of
 * them, so both are worked out here.
 */
export async function postComment(
  call: Call,
  taskRef: string,
  comment: { id: string; body: string; reopen?: boolean },
) {
  const slugs = slugsMentionedIn(comment.body);
  const [task, agents] = await Promise.all([
    call('tasks.get', { taskId: taskRef }),
    slugs.size ? colleagues(call) : [],
  ]);
  const mentions = agents
    .filter(({ slug }) => slugs.has(slug))
    .slice(0, LIMITS.mentions)
    .map(({ id: agentId }) => ({
      id: newId(),
      agentId,
      title: truncate(`Reply on task ${Number(task.number)}: ${task.title}`, LIMITS.titleChars),
      description: truncate(comment.body, LIMITS.textChars / 10),
    }));
  const forPeople = [...slugs].some((slug) => BOARD.test(slug));
  return call('comments.create', { taskId: task.id, body: { ...comment, mentions, forPeople } });
}
