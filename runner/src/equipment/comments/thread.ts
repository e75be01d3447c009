import { readAll } from '@company-agents/shared/contract/paging';
import type { Equip } from '../../run/setup.ts';

const NEWEST_COMMENTS = 50;

/** A run that a mention started is shown the task and the conversation in which it was mentioned. */
export const equipThread: Equip = async (setup, run) => {
  const taskId = run.grant.threadId;
  if (!taskId) return;
  const [thread, comments] = await Promise.all([
    run.call('tasks.get', { taskId }),
    readAll((query) => run.call('comments.list', { taskId, query })),
  ]);
  const conversation = comments
    .slice(-NEWEST_COMMENTS)
    .map(({ id, author, body, attachmentIds, createdAt }) => ({
      id,
      author,
      body,
      attachmentIds,
      createdAt,
    }));
  setup.thread.push(...conversation);
  setup.prompt.push(
    `## The task on which you were mentioned\n\n${thread.title}\n\n${thread.description}\n\nAnswer there with \`post_comment\`, then complete. Mention someone only if they must act.`,
  );
};
