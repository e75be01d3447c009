import { useEffect } from 'react';
import { useLocation } from 'wouter';
import { drawer } from '../ui/layout.tsx';
import { overlay } from '../ui/overlay.ts';
import { SECTIONS } from './pages.ts';

export function useShortcuts(): void {
  const [, navigate] = useLocation();
  useEffect(() => {
    let previous = '';

    function commandFor({ key, target, metaKey, ctrlKey, altKey }: KeyboardEvent): (() => void) | undefined {
      const afterG = previous === 'g';
      previous = '';
      if (document.querySelector('dialog[open]')) return undefined;
      if (metaKey || ctrlKey) return key === 'k' ? () => overlay.set({ is: 'palette' }) : undefined;
      if (altKey || (target as Element).closest('input, textarea, select')) return undefined;
      const section = afterG && SECTIONS.find((each) => each.key === key);
      if (section) return () => navigate(section.path);
      previous = key;
      return KEYS[key];
    }

    function onKey(event: KeyboardEvent): void {
      const command = commandFor(event);
      if (command) event.preventDefault();
      command?.();
    }

    addEventListener('keydown', onKey);
    return () => removeEventListener('keydown', onKey);
  }, [navigate]);
}

const KEYS: Record<string, () => void> = {
  c: () => overlay.set({ is: 'new task' }),
  '?': () => overlay.set({ is: 'shortcuts' }),
  Escape: () => drawer.set(false),
  '/'() {
    const search = document.querySelector<HTMLElement>('input[type=search]');
    if (search) search.focus();
    else overlay.set({ is: 'palette' });
  },
};
