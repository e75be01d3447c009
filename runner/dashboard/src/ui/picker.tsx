import { type KeyboardEvent, useState } from 'react';
import { Dialog } from './dialog.tsx';
import { Icon, type IconName } from './icon.tsx';

export interface Entry {
  label: string;
  icon: IconName;
  note?: string;
  run(): void;
}

interface PickerProps {
  title: string;
  prompt: string;
  entries: Entry[];
  searching?: boolean;
  text: string;
  setText(text: string): void;
  onClose(): void;
}

/** A list to choose from by typing. Its owner filters the entries by `text`. */
export function Picker({ title, prompt, entries, searching, text, setText, onClose }: PickerProps) {
  const [wanted, setWanted] = useState(0);
  const active = Math.min(wanted, entries.length - 1);

  function choose(entry: Entry | undefined): void {
    if (!entry) return;
    onClose();
    entry.run();
  }

  function onKeyDown(event: KeyboardEvent): void {
    const step = { ArrowDown: 1, ArrowUp: -1, Enter: 0 }[event.key];
    if (step === undefined || !entries.length) return;
    event.preventDefault();
    if (!step) choose(entries[active]);
    const next = (active + step + entries.length) % entries.length;
    setWanted(next);
    document.getElementById(`entry-${next}`)?.scrollIntoView({ block: 'nearest' });
  }

  return (
    <Dialog title={title} bare onClose={onClose}>
      <input
        className="palette-input"
        role="combobox"
        aria-label={prompt}
        aria-expanded={entries.length > 0}
        aria-controls="entries"
        aria-activedescendant={entries.length ? `entry-${active}` : undefined}
        placeholder={`${prompt}…`}
        value={text}
        onChange={(event) => {
          setText(event.target.value);
          setWanted(0);
        }}
        onKeyDown={onKeyDown}
      />
      <div id="entries" className="palette-list" role="listbox" aria-label="Results" hidden={!entries.length}>
        {entries.map((entry, index) => (
          <button
            // biome-ignore lint/suspicious/noArrayIndexKey: an entry is known by its place
            key={index}
            id={`entry-${index}`}
            type="button"
            role="option"
            tabIndex={-1}
            className="palette-option row"
            aria-selected={index === active}
            onPointerMove={() => setWanted(index)}
            onClick={() => choose(entry)}
          >
            <Icon name={entry.icon} tone="plain" />
            <span className="grow clip">{entry.label}</span>
            <span className="muted small">{entry.note}</span>
          </button>
        ))}
      </div>
      {!entries.length && <p className="padded muted">{searching ? 'Searching…' : 'Nothing matches.'}</p>}
    </Dialog>
  );
}
