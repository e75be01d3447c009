import { messageOf } from '@company-agents/shared/errors';
import type { Cipher } from '@company-agents/shared/sealing/cipher';
import { openFields } from '@company-agents/shared/sealing/fields';
import type { PlaneFrame } from '@company-agents/shared/wire/frames';
import { briefComment, type Grant } from '@company-agents/shared/wire/grant';
import type { Run } from './run.ts';

type Comment = Grant['comments'][number];

/** Delivers a comment to a running agent, if it decrypts as one on the run's own task or thread. */
export async function receiveComment(
  run: Run,
  cipher: Cipher,
  { taskId, comment: sealed }: PlaneFrame & { type: 'comment' },
) {
  const { grant } = run;
  if (run.ending || (taskId !== grant.taskId && taskId !== grant.threadId)) return;
  const failed = (error: unknown) =>
    run.log.write('system', `A comment was not passed on: ${messageOf(error)}`);
  try {
    const comment = await openFields(cipher, briefComment, sealed, { taskId });
    const { inbox } = run;
    if (!comment.attachmentIds?.length && !inbox.arriving) return show(run, comment);
    // Not awaited, since the frames of every run on this machine would wait for the download.
    inbox.arriving = Promise.resolve(inbox.arriving)
      .then(async () => show(run, await withFiles(run, comment)))
      .catch(failed);
  } catch (error) {
    failed(error);
  }
}

async function withFiles({ setup }: Run, comment: Comment): Promise<Comment> {
  if (!comment.attachmentIds?.length) return comment;
  const fetchAttachments = await setup.fetchAttachments.promise;
  return { ...comment, body: `${comment.body}\n\n${await fetchAttachments(comment.attachmentIds)}` };
}

function show(run: Run, comment: Comment): void {
  if (run.ending || !run.inbox.add(comment)) return;
  run.log.write(
    'system',
    `Comment from ${comment.author.type === 'agent' ? 'an agent' : 'a person'}: ${comment.body}`,
  );
  run.notify({ type: 'comment', id: comment.id, author: comment.author, text: comment.body });
}
