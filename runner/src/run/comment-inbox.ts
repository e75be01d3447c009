import type { Grant } from '@company-agents/shared/wire/grant';

type Comment = Grant['comments'][number];

/** A run's comments, and which of the new ones its agent has been shown. */
export class CommentInbox {
  all: Comment[];
  #unseen: Comment[] = [];
  /** The agent reads its stdin, so a comment written there has been shown. */
  listening = false;
  /** The newest that came during the run and was shown. If there is a newer one, the task runs again. */
  lastSeenId: string | undefined;

  constructor(comments: Comment[]) {
    this.all = [...comments];
  }

  add(comment: Comment): void {
    if (this.all.some(({ id }) => id === comment.id)) this.lastSeenId = comment.id;
    else
      [this.all, this.#unseen] = [
        [...this.all, comment],
        [...this.#unseen, comment],
      ];
    if (this.listening) this.takeUnseen();
  }

  takeUnseen(): Comment[] {
    this.lastSeenId = this.#unseen.at(-1)?.id ?? this.lastSeenId;
    return this.#unseen.splice(0);
  }
}
