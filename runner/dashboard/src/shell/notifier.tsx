import { use, useEffect, useRef } from 'react';
import { useLocation } from 'wouter';
import { leading } from '../api/feed.ts';
import { CompanyContext } from '../api/queries.ts';
import { useInbox } from '../pages/inbox/inbox.tsx';
import { plural } from '../ui/format.ts';
import { notifying } from '../ui/preferences.ts';

/** Tells the desktop of each new inbox item. It shows clear facts only: a system may keep or forward them. */
export function Notifier() {
  const [, navigate] = useLocation();
  const items = useInbox().data;
  const company = use(CompanyContext)?.name ?? '';
  const known = useRef<Set<string>>(undefined);

  useEffect(() => {
    if (!items) return;
    const fresh = items.filter(({ id }) => known.current?.has(id) === false);
    known.current = new Set(items.map(({ id }) => id));
    const wanted = notifying.get() && leading.get() && globalThis.Notification?.permission === 'granted';
    if (!fresh[0] || !wanted) return;
    const body = fresh.length > 1 ? `${plural(fresh.length, 'thing')} need you.` : fresh[0].summary;
    new Notification(company, { body, tag: fresh[0].id }).onclick = () => {
      focus();
      navigate('/');
    };
  }, [items, company, navigate]);
  return null;
}
