// The diff viewer and its grammars. They are loaded only once a diff is shown.
import { type KeyboardEvent, use, useDeferredValue, useMemo, useRef, useState } from 'react';
import {
  type ChangeData,
  Decoration,
  Diff,
  getChangeKey,
  Hunk,
  type HunkData,
  parseDiff,
  type RenderToken,
} from 'react-diff-view';
import { Revealed } from '../../ui/exact.tsx';
import { plural } from '../../ui/format.ts';
import type { ChangedFile } from './files.ts';
import { highlight } from './highlight.ts';
import { Commenting, type LineComment, LineCommentBox } from './line-comments.tsx';

const LINES_AT_A_TIME = 400;
const NOT_PLAIN = /[^\t -~]/;
const STEPS: Record<string, number> = { j: 1, ArrowDown: 1, k: -1, ArrowUp: -1 };

/** Code can hide what it does behind characters that draw nothing, so a reviewer is shown them. */
const renderToken: RenderToken = (token, renderDefault, index) => {
  if (token.type === 'text')
    return NOT_PLAIN.test(token.value) ? (
      <Revealed key={index} text={token.value.replace(/\r$/, '')} />
    ) : (
      token.value
    );
  const children = token.children?.map((child, at) => renderToken(child, renderDefault, at));
  // A grammar's own names, such as `table`, would pick up the app's styles.
  const className =
    token.type === 'edit'
      ? 'diff-code-edit'
      : token.properties?.className?.map((name: string) => `token-${name}`).join(' ');
  return (
    <span key={index} className={className}>
      {children ?? renderToken({ type: 'text', value: token.value }, renderDefault, 0)}
    </span>
  );
};

function firstLines(hunks: HunkData[], most: number): HunkData[] {
  let left = most;
  return hunks.flatMap((hunk) => {
    const changes = hunk.changes.slice(0, Math.max(0, left));
    left -= changes.length;
    return changes.length ? { ...hunk, changes } : [];
  });
}

export function Lines({ file: { path, text } }: { file: ChangedFile }) {
  const commenting = use(Commenting);
  const frame = useRef<HTMLDivElement>(null);
  const [most, setMost] = useState(LINES_AT_A_TIME);
  const [cursor, setCursor] = useState<string>();
  const [editing, setEditing] = useState<string>();
  const all = useMemo(() => parseDiff(text)[0]?.hunks ?? [], [text]);
  const hunks = useMemo(() => firstLines(all, most), [all, most]);
  const changes = useMemo(() => hunks.flatMap((hunk) => hunk.changes), [hunks]);
  // The lines are drawn first, and coloured when there is time.
  const coloured = useDeferredValue(true, false);
  const tokens = useMemo(() => highlight(hunks, path, coloured), [hunks, path, coloured]);
  const left = all.reduce((sum, hunk) => sum + hunk.changes.length, 0) - changes.length;

  const reviewing = Boolean(commenting);
  const gutterEvents = useMemo(
    () => ({
      onClick({ change }: { change: ChangeData | null }) {
        if (!change || !reviewing) return;
        setCursor(getChangeKey(change));
        setEditing(getChangeKey(change));
      },
    }),
    [reviewing],
  );

  function onKeyDown(event: KeyboardEvent): void {
    if (event.target !== frame.current || event.ctrlKey || event.metaKey || event.altKey) return;
    const at = changes.findIndex((change) => getChangeKey(change) === cursor);
    const step = STEPS[event.key];
    // The first step goes to the first line that was changed.
    const next = step && (at < 0 ? changes.find(({ type }) => type !== 'normal') : changes[at + step]);
    if (next) {
      setCursor(getChangeKey(next));
      frame.current
        ?.querySelector(`[data-change-key="${getChangeKey(next)}"]`)
        ?.scrollIntoView({ block: 'nearest' });
    } else if (reviewing && cursor && (event.key === 'Enter' || event.key === 'c')) setEditing(cursor);
    else return;
    event.preventDefault();
  }

  function done(): void {
    frame.current?.focus({ preventScroll: true });
    setEditing(undefined);
  }

  const comments = new Map(
    commenting?.comments.filter((each) => each.path === path).map((each) => [each.key, each]),
  );
  const edited = reviewing && changes.find((change) => getChangeKey(change) === editing);
  const widgets = Object.fromEntries([
    ...[...comments].map(([key, comment]) => [
      key,
      <button
        key={key}
        type="button"
        className="line-comment exact"
        title="Edit this comment"
        onClick={() => setEditing(key)}
      >
        {comment.text}
      </button>,
    ]),
    ...(edited
      ? [
          [
            editing,
            <LineCommentBox
              key="editing"
              comment={comments.get(editing ?? '') ?? commentOn(path, edited)}
              onDone={done}
            />,
          ],
        ]
      : []),
  ]);

  return (
    // biome-ignore lint/a11y/useSemanticElements: it is a group of lines, and not of fields
    <div
      ref={frame}
      className="diff-lines"
      role="group"
      aria-label={`Lines of ${path}`}
      // biome-ignore lint/a11y/noNoninteractiveTabindex: the keyboard moves from line to line in it
      tabIndex={0}
      data-row={path}
      data-comments={reviewing}
      onKeyDown={onKeyDown}
    >
      <Diff
        viewType="unified"
        diffType="modify"
        selectedChanges={cursor ? [cursor] : []}
        {...{ hunks, tokens, widgets, renderToken, gutterEvents }}
      >
        {(shown) =>
          shown.flatMap((hunk) => [
            <Decoration key={`${hunk.content} head`}>
              <span className="muted">{hunk.content}</span>
            </Decoration>,
            <Hunk key={hunk.content} hunk={hunk} />,
          ])
        }
      </Diff>
      {left > 0 && (
        <button type="button" className="more" onClick={() => setMost(most * 3)}>
          Show more of the {plural(left, 'later line')}
        </button>
      )}
    </div>
  );
}

function commentOn(path: string, change: ChangeData): LineComment {
  const line = change.type === 'normal' ? change.newLineNumber : change.lineNumber;
  return {
    path,
    key: getChangeKey(change),
    line,
    removed: change.type === 'delete',
    code: change.content.slice(0, 500),
    text: '',
  };
}
