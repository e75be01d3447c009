import { readAll } from '@company-agents/shared/api/paging';
import { messageOf } from '@company-agents/shared/errors';
import { openFields } from '@company-agents/shared/sealing/fields';
import type { PlaneFrame } from '@company-agents/shared/wire/frames';
import { briefComment } from '@company-agents/shared/wire/grant';
import type { Run } from '../../run/run.ts';
import type { Equip } from '../../run/setup.ts';

const NEWEST_COMMENTS = 50;

/** Hands a running agent a comment, if it opens as one on the run's own task or thread. */
export async function receiveComment(
  run: Run,
  { taskId, comment: sealed }: PlaneFrame & { type: 'comment' },
) {
  const { grant, machine, link } = run;
  if (run.ending || (taskId !== grant.taskId && taskId !== grant.threadId)) return;
  try {
    const comment = await openFields(machine.keyring.cipher(link.companyId), briefComment, sealed, {
      taskId,
    });
    if (run.ending) return;
    run.inbox.add(comment);
    run.log.write(
      'system',
      `Comment from ${comment.author.type === 'agent' ? 'an agent' : 'a person'}: ${comment.body}`,
    );
    run.notify({ type: 'comment', id: comment.id, author: comment.author, text: comment.body });
  } catch (error) {
    run.log.write('system', `A comment was not passed on: ${messageOf(error)}`);
  }
}

/** A run that a mention started is shown the task and the conversation in which it was mentioned. */
export const equipThread: Equip = async (run) => {
  const taskId = run.grant.threadId;
  if (!taskId) return;
  const [thread, comments] = await Promise.all([
    run.call('tasks.get', { taskId }),
    readAll((query) => run.call('comments.list', { taskId, query })),
  ]);
  const conversation = comments
    .slice(-NEWEST_COMMENTS)
    .map(({ id, author, body, createdAt }) => ({ id, author, body, createdAt }));
  run.inbox.all.unshift(...conversation);
  run.setup.prompt.push(
    `## The task on which you were mentioned\n\n${thread.title}\n\n${thread.description}\n\nAnswer there with \`post_comment\`, then complete. Mention someone only if they must act.`,
  );
};
