import { createContext, type KeyboardEvent, use } from 'react';
import { Button } from '../../ui/actions.tsx';
import { Composer } from '../../ui/composer.tsx';

export interface LineComment {
  path: string;
  /** The viewer's key of the line. */
  key: string;
  line: number;
  removed: boolean;
  code: string;
  text: string;
}

/** Set where the person is reviewing. A comment with no text is removed. */
export const Commenting = createContext<
  { comments: LineComment[]; put(comment: LineComment): void } | undefined
>(undefined);

export const placeOf = ({ path, line, removed }: Omit<LineComment, 'text'>) =>
  `${path}:${line}${removed ? ' (removed)' : ''}`;

/** A review as the text that its agent reads. */
export const reviewText = (summary: string, comments: LineComment[]) =>
  [
    summary.trim(),
    ...comments
      .toSorted((a, b) => a.path.localeCompare(b.path) || a.line - b.line)
      .map((comment) => {
        const fence = '`'.repeat(
          Math.max(2, ...(comment.code.match(/`+/g) ?? []).map(({ length }) => length)) + 1,
        );
        return `\`${placeOf(comment)}\`\n${fence}\n${comment.code}\n${fence}\n${comment.text.trim()}`;
      }),
  ]
    .filter(Boolean)
    .join('\n\n');

/** Each keystroke is kept as part of the review, so there is nothing to save. */
export function LineCommentBox({ comment, onDone }: { comment: LineComment; onDone(): void }) {
  const commenting = use(Commenting);
  function onKeyDown(event: KeyboardEvent): void {
    const done = event.key === 'Escape' || (event.key === 'Enter' && (event.ctrlKey || event.metaKey));
    if (!done || event.defaultPrevented) return;
    event.preventDefault();
    onDone();
  }
  function remove(): void {
    commenting?.put({ ...comment, text: '' });
    onDone();
  }
  return (
    <fieldset className="line-comment stack" onKeyDown={onKeyDown}>
      <Composer
        label={`Comment on ${placeOf(comment)}`}
        defaultValue={comment.text}
        autoFocus
        onInput={({ currentTarget }) => commenting?.put({ ...comment, text: currentTarget.value })}
      />
      <div className="line">
        <span className="grow muted small">It is sent with your review.</span>
        <Button label="Remove" look="quiet" onClick={remove} />
        <Button label="Done" onClick={onDone} />
      </div>
    </fieldset>
  );
}
