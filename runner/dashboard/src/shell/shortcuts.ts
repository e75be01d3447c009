import { useEffect } from 'react';
import { useLocation } from 'wouter';
import { useCan } from '../api/queries.ts';
import { selection, TASK_COMMANDS, targetTasks, toggleFocusedTask } from '../pages/tasks/targets.ts';
import { drawer } from '../ui/layout.tsx';
import { overlay } from '../ui/overlay.ts';
import { moveToRow } from '../ui/place.ts';
import { SECTIONS } from './pages.ts';

export function useShortcuts(): void {
  const [, navigate] = useLocation();
  const mayChange = useCan('tasks.update');
  useEffect(() => {
    let previous = '';

    function commandFor(event: KeyboardEvent): (() => void) | undefined {
      const { key, target, metaKey, ctrlKey, altKey, defaultPrevented } = event;
      const afterG = previous === 'g';
      previous = '';
      if (document.querySelector('dialog[open]')) return undefined;
      if (metaKey || ctrlKey) return key === 'k' ? () => overlay.set({ is: 'palette' }) : undefined;
      const element = target as HTMLElement;
      if (altKey || defaultPrevented) return undefined;
      // Escape leaves a field, and what was typed stays.
      if (element.closest('input:not([type=checkbox]), textarea, select'))
        return key === 'Escape'
          ? () => document.getElementById('main')?.focus({ preventScroll: true })
          : undefined;
      if (key === 'Enter' && element.matches('li[data-row]'))
        return () => element.querySelector('a')?.click();
      const section = afterG && SECTIONS.find((each) => each.key === key);
      if (section) return () => navigate(section.path);
      previous = key;
      return KEYS[key] ?? (mayChange ? commandOnTasks(key) : undefined);
    }

    function onKey(event: KeyboardEvent): void {
      const command = commandFor(event);
      if (command) event.preventDefault();
      command?.();
    }

    addEventListener('keydown', onKey);
    return () => removeEventListener('keydown', onKey);
  }, [navigate, mayChange]);
}

function commandOnTasks(key: string): (() => void) | undefined {
  if (key === 'c') return () => overlay.set({ is: 'new task' });
  const change = TASK_COMMANDS.find((each) => each.key === key)?.change;
  const tasks = change ? targetTasks() : [];
  return change && tasks.length ? () => overlay.set({ is: 'change tasks', change, tasks }) : undefined;
}

const KEYS: Record<string, () => void> = {
  '?': () => overlay.set({ is: 'shortcuts' }),
  j: () => moveToRow(1),
  k: () => moveToRow(-1),
  x: toggleFocusedTask,
  r: () => document.querySelector<HTMLElement>('textarea[name=body]')?.focus(),
  Escape() {
    drawer.set(false);
    selection.set(new Map());
  },
  '/'() {
    const search = document.querySelector<HTMLElement>('input[type=search]');
    if (search) search.focus();
    else overlay.set({ is: 'palette' });
  },
};
