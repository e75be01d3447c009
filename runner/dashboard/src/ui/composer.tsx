import { type ComponentProps, type KeyboardEvent, useId, useRef, useState } from 'react';
import { employed, useAgents } from '../api/org.ts';
import { useTaskSearch } from '../api/task-index.ts';
import { TextArea } from './fields.tsx';
import { matches } from './format.ts';

const BEGUN = /(?<![^\s(])[#@][\p{L}\p{N}_-]{0,60}$/u;
const MOST_OFFERED = 6;

function useCompletions(begun: string): [text: string, about: string][] {
  const agents = employed(useAgents().data);
  const words = begun.slice(1);
  // A lone `#` more often starts a heading, and would have every task read.
  const tasks = useTaskSearch(begun.startsWith('#') && words ? (/^\d+$/.test(words) ? begun : words) : '');
  if (begun.startsWith('#'))
    return tasks.found.slice(0, MOST_OFFERED).map(({ number, title }) => [`#${number}`, title]);
  return agents
    .filter(({ slug, name }) => begun && matches(words, slug, name))
    .sort((a, b) => Number(b.slug.startsWith(words)) - Number(a.slug.startsWith(words)))
    .slice(0, MOST_OFFERED)
    .map(({ slug, name }) => [`@${slug}`, name]);
}

/** A text area that completes `#` to a task and `@` to an agent. */
export function Composer({ onInput, ...area }: ComponentProps<typeof TextArea>) {
  const id = useId();
  const ref = useRef<HTMLTextAreaElement>(null);
  const [begun, setBegun] = useState('');
  const [wanted, setWanted] = useState(0);
  const offered = useCompletions(begun);
  const active = Math.min(wanted, offered.length - 1);

  function complete(text = ''): void {
    const field = ref.current;
    if (!field) return;
    field.setRangeText(`${text} `, field.selectionEnd - begun.length, field.selectionEnd, 'end');
    field.dispatchEvent(new Event('input', { bubbles: true }));
  }

  function onKeyDown(event: KeyboardEvent): void {
    const { key, ctrlKey, metaKey, shiftKey, nativeEvent } = event;
    if (!offered.length || ctrlKey || metaKey || shiftKey || nativeEvent.isComposing) return;
    if (key === 'Enter' || key === 'Tab') complete(offered[active]?.[0]);
    else if (key === 'ArrowDown') setWanted((active + 1) % offered.length);
    else if (key === 'ArrowUp') setWanted((active || offered.length) - 1);
    else if (key === 'Escape') setBegun('');
    else return;
    event.preventDefault();
  }

  return (
    <div>
      <TextArea
        {...area}
        ref={ref}
        aria-autocomplete="list"
        aria-controls={offered.length ? id : undefined}
        aria-activedescendant={offered.length ? `${id}-${active}` : undefined}
        onKeyDown={onKeyDown}
        onBlur={() => setBegun('')}
        onSelect={({ currentTarget: { value, selectionEnd } }) =>
          value.slice(0, selectionEnd).endsWith(begun) || setBegun('')
        }
        onInput={(event) => {
          const { value, selectionEnd } = event.currentTarget;
          const typed = event.nativeEvent.isTrusted ? value.slice(0, selectionEnd).slice(-80) : '';
          setBegun(typed.match(BEGUN)?.[0] ?? '');
          setWanted(0);
          onInput?.(event);
        }}
      />
      {offered.length > 0 && (
        <div id={id} className="completions" role="listbox" aria-label="Completions">
          {offered.map(([text, about], index) => (
            <button
              key={text}
              id={`${id}-${index}`}
              type="button"
              role="option"
              tabIndex={-1}
              className="palette-option row"
              aria-selected={index === active}
              onMouseDown={(event) => event.preventDefault()}
              onClick={() => complete(text)}
            >
              <span className="muted number">{text}</span>
              <span className="clip">{about}</span>
            </button>
          ))}
        </div>
      )}
    </div>
  );
}
