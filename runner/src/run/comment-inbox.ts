import type { Grant } from '@company-agents/shared/wire/grant';

type Comment = Grant['comments'][number];

/** A run's comments, and which of the new ones its agent has been shown. */
export class CommentInbox {
  readonly all: Comment[];
  readonly #unseen: Comment[] = [];
  /** The agent reads its stdin, so a comment written there has been shown. */
  listening = false;
  /** The newest that came during the run and was shown. If there is a newer one, the task runs again. */
  lastSeenId: string | undefined;
  /** Once a comment has had to wait for its files, later ones queue here, or they would mark it as read. */
  arriving: Promise<void> | undefined;

  constructor(comments: Comment[]) {
    this.all = [...comments];
  }

  /** Returns whether the comment is new. One may come twice, after a reconnect. */
  add(comment: Comment): boolean {
    if (this.all.some(({ id }) => id === comment.id)) {
      if (!this.#unseen.length) this.lastSeenId = comment.id;
      return false;
    }
    this.all.push(comment);
    this.#unseen.push(comment);
    if (this.listening) this.takeUnseen();
    return true;
  }

  takeUnseen(): Comment[] {
    this.lastSeenId = this.#unseen.at(-1)?.id ?? this.lastSeenId;
    return this.#unseen.splice(0);
  }
}
