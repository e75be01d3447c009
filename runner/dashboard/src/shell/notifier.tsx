import type { InboxItem } from '@company-agents/shared/contract/inbox';
import { use, useEffect, useRef } from 'react';
import { useLocation } from 'wouter';
import { leading } from '../api/feed.ts';
import { CompanyContext } from '../api/queries.ts';
import { useInbox } from '../pages/inbox/inbox.tsx';
import { plural, reasonText } from '../ui/format.ts';
import { notifying } from '../ui/preferences.ts';

/** Tells the desktop of each new inbox item. It shows clear facts only: a system may keep or forward them. */
export function Notifier() {
  const [, navigate] = useLocation();
  const items = useInbox().data;
  const company = use(CompanyContext)?.name ?? '';
  const known = useRef<Set<string>>(undefined);

  useEffect(() => {
    if (!items) return;
    const keyOf = ({ kind, id }: InboxItem) => `${kind} ${id}`;
    const [first, ...others] = items.filter((item) => known.current?.has(keyOf(item)) === false);
    known.current = new Set(items.map(keyOf));
    const wanted = notifying.get() === 'on' && globalThis.Notification?.permission === 'granted';
    if (!first || !wanted || !leading.get()) return;
    const body = others.length
      ? `${plural(others.length + 1, 'thing')} need you.`
      : reasonText({ message: first.summary });
    try {
      new Notification(company, { body, tag: first.id }).onclick = () => {
        focus();
        navigate(first.taskId && !others.length ? `/tasks/${first.taskId}` : '/');
      };
    } catch {
      // A phone's browser grants the permission, and then lets only a service worker use it.
    }
  }, [items, company, navigate]);
  return null;
}
