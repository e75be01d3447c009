import { messageOf } from '@company-agents/shared/errors';
import type { Cipher } from '@company-agents/shared/sealing/cipher';
import { openFields } from '@company-agents/shared/sealing/fields';
import type { PlaneFrame } from '@company-agents/shared/wire/frames';
import { briefComment } from '@company-agents/shared/wire/grant';
import type { Run } from './run.ts';

/** Delivers a comment to a running agent, if it decrypts as one on the run's own task or thread. */
export async function receiveComment(
  run: Run,
  cipher: Cipher,
  { taskId, comment: sealed }: PlaneFrame & { type: 'comment' },
) {
  const { grant } = run;
  if (run.ending || (taskId !== grant.taskId && taskId !== grant.threadId)) return;
  try {
    const comment = await openFields(cipher, briefComment, sealed, {
      taskId,
    });
    if (run.ending || !run.inbox.add(comment)) return;
    run.log.write(
      'system',
      `Comment from ${comment.author.type === 'agent' ? 'an agent' : 'a person'}: ${comment.body}`,
    );
    run.notify({ type: 'comment', id: comment.id, author: comment.author, text: comment.body });
  } catch (error) {
    run.log.write('system', `A comment was not passed on: ${messageOf(error)}`);
  }
}
