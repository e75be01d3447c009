import { standingOf } from '@company-agents/shared/task-lists';
import { useState } from 'react';
import { useLocation } from 'wouter';
import { employed, useAgents } from '../api/org.ts';
import { useCan } from '../api/queries.ts';
import { useTaskSearch } from '../api/task-index.ts';
import { TASK_COMMANDS, targetName, targetTasks } from '../pages/tasks/targets.ts';
import { matches } from '../ui/format.ts';
import type { IconName } from '../ui/icon.tsx';
import { overlay } from '../ui/overlay.ts';
import { type Entry, Picker } from '../ui/picker.tsx';
import { currentRow } from '../ui/place.ts';
import { toggleTheme } from '../ui/preferences.ts';
import { lookOf } from '../ui/status.tsx';
import { SECTIONS } from './pages.ts';

const MOST_OF_A_KIND = 8;

/** The buttons of the row that has the focus and of the page's heading, and what a page marks as a command. */
function buttonsAtHand(): Entry[] {
  const within = (part: Element | null, note: string, selector = '.button:not(.square)') =>
    [...(part?.querySelectorAll<HTMLElement>(selector) ?? [])].map((element): Entry => {
      const label = element.dataset.command ?? element.textContent;
      // The palette has to close before anything behind it can take the focus.
      const run = () => setTimeout(() => (element.matches('.button') ? element.click() : element.focus()));
      return { label, icon: 'right', note, run };
    });
  const row = currentRow();
  return [
    ...within(row, row?.querySelector('.item-title')?.textContent.slice(0, 40) ?? 'This row'),
    ...within(document.querySelector('main'), 'This page', '[data-command], [data-commands] .button'),
    ...within(document.querySelector('.page-head'), 'This page'),
  ];
}

function commandsOnTasks(): Entry[] {
  const tasks = targetTasks();
  return TASK_COMMANDS.filter(({ change }) => tasks.length === 1 || (tasks.length && change !== 'edit')).map(
    ({ change, label, key }) => ({
      label: `${label} ${targetName(tasks)}`,
      icon: 'tasks',
      note: key.toUpperCase(),
      run: () => overlay.set({ is: 'change tasks', change, tasks }),
    }),
  );
}

export function Palette({ onClose }: { onClose(): void }) {
  const [text, setText] = useState('');
  const [, navigate] = useLocation();
  const agents = employed(useAgents().data);
  const tasks = useTaskSearch(text);
  // Read before the palette takes the focus.
  const [[buttons, onTasks]] = useState(() => [buttonsAtHand(), commandsOnTasks()] as const);
  const goTo = (label: string, icon: IconName, note: string, path: string) => ({
    label,
    icon,
    note,
    run: () => navigate(path),
  });
  const changes: Entry[] = [
    { label: 'New task', icon: 'plus', note: 'C', run: () => overlay.set({ is: 'new task' }) },
    ...onTasks,
    { label: 'Hire an agent', icon: 'plus', run: () => overlay.set({ is: 'hire' }) },
  ];
  const commands: Entry[] = [
    ...(useCan('tasks.create') ? changes : []),
    ...buttons.filter(({ label }) => label !== 'New task'),
    ...SECTIONS.map(({ label, icon, key, path }) => goTo(label, icon, `G then ${key.toUpperCase()}`, path)),
    { label: 'Switch between light and dark', icon: 'theme', run: toggleTheme },
    { label: 'Keyboard shortcuts', icon: 'question', note: '?', run: () => overlay.set({ is: 'shortcuts' }) },
  ];
  const found = tasks.found
    .slice(0, MOST_OF_A_KIND)
    .map((task) =>
      goTo(task.title, lookOf(standingOf(task)).icon, `#${task.number}`, `/tasks/${task.number}`),
    );
  const others = [
    ...commands.filter(({ label }) => matches(text, label)),
    ...agents
      .filter(({ name, role }) => text.trim() && matches(text, name, role))
      .slice(0, MOST_OF_A_KIND)
      .map(({ id, name }) => goTo(name, 'people', 'Agent', `/agents/${id}`)),
  ];
  return (
    <Picker
      title="Command palette"
      prompt="Search, or run a command"
      entries={
        text.trim().startsWith('#') ? found : tasks.first ? [...found, ...others] : [...others, ...found]
      }
      searching={!tasks.complete && !tasks.error}
      {...{ text, setText, onClose }}
    />
  );
}
