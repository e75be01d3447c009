import { type KeyboardEvent, useState } from 'react';
import { useLocation } from 'wouter';
import { employed, useAgents } from '../api/org.ts';
import { useCan } from '../api/queries.ts';
import { useTaskSearch } from '../api/task-index.ts';
import { Dialog } from '../ui/dialog.tsx';
import { matches } from '../ui/format.ts';
import { Icon, type IconName } from '../ui/icon.tsx';
import { overlay } from '../ui/overlay.ts';
import { toggleTheme } from '../ui/preferences.ts';
import { lookOf } from '../ui/status.tsx';
import { SECTIONS } from './pages.ts';

interface Entry {
  label: string;
  icon: IconName;
  note: string;
  run(): void;
}

const MOST_OF_A_KIND = 8;

function useEntries(text: string): { entries: Entry[]; searching: boolean } {
  const [, navigate] = useLocation();
  const agents = employed(useAgents().data);
  const tasks = useTaskSearch(text);
  const goTo = (label: string, icon: IconName, note: string, path: string) => ({
    label,
    icon,
    note,
    run: () => navigate(path),
  });
  const changes: Entry[] = [
    { label: 'New task', icon: 'plus', note: 'C', run: () => overlay.set({ is: 'new task' }) },
    { label: 'Hire an agent', icon: 'plus', note: '', run: () => overlay.set({ is: 'hire' }) },
  ];
  const commands: Entry[] = [
    ...(useCan('tasks.create') ? changes : []),
    ...SECTIONS.map(({ label, icon, key, path }) => goTo(label, icon, `G then ${key.toUpperCase()}`, path)),
    { label: 'Switch between light and dark', icon: 'theme', note: '', run: toggleTheme },
    { label: 'Keyboard shortcuts', icon: 'question', note: '?', run: () => overlay.set({ is: 'shortcuts' }) },
  ];
  const entries = [
    ...commands.filter(({ label }) => matches(text, label)),
    ...agents
      .filter(({ name, role }) => text.trim() && matches(text, name, role))
      .slice(0, MOST_OF_A_KIND)
      .map(({ id, name }) => goTo(name, 'people', 'Agent', `/agents/${id}`)),
    ...tasks.found
      .slice(0, MOST_OF_A_KIND)
      .map(({ title, number, status }) => goTo(title, lookOf(status).icon, `#${number}`, `/tasks/${number}`)),
  ];
  return { entries, searching: !tasks.complete && !tasks.error };
}

export function Palette({ onClose }: { onClose(): void }) {
  const [text, setText] = useState('');
  const [wanted, setWanted] = useState(0);
  const { entries, searching } = useEntries(text);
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
    <Dialog title="Command palette" bare onClose={onClose}>
      <input
        className="palette-input"
        role="combobox"
        aria-label="Search, or run a command"
        aria-expanded={entries.length > 0}
        aria-controls="entries"
        aria-activedescendant={entries.length ? `entry-${active}` : undefined}
        placeholder="Search tasks and agents, or run a command…"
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
