import { Fragment } from 'react';
import { Link, useLocation } from 'wouter';
import { connection } from '../api/feed.ts';
import { useLiveRuns, useMachine } from '../api/org.ts';
import { useCan, useCompanyId, useGet } from '../api/queries.ts';
import { useStore } from '../api/store.ts';
import { useInbox } from '../pages/inbox/inbox.tsx';
import { shortId } from '../ui/format.ts';
import { Icon } from '../ui/icon.tsx';
import { drawer } from '../ui/layout.tsx';
import { overlay } from '../ui/overlay.ts';
import { toggleTheme } from '../ui/preferences.ts';
import { Badge } from '../ui/status.tsx';
import { SECTIONS } from './pages.ts';

export function Sidebar() {
  const [location] = useLocation();
  const open = useStore(drawer);
  const counts: Record<string, number | undefined> = {
    '/': useInbox().data?.length,
    '/runs': useLiveRuns().data?.length,
  };
  return (
    <>
      {open && (
        <button
          type="button"
          className="drawer-scrim"
          aria-label="Close the menu"
          onClick={() => drawer.set(false)}
        />
      )}
      <nav className="sidebar" aria-label="Sections" data-open={open}>
        <button
          type="button"
          className="button skip"
          onClick={() => document.getElementById('main')?.focus()}
        >
          Skip to the page
        </button>
        <CompanyPicker />
        <button type="button" className="nav-item" onClick={() => overlay.set({ is: 'palette' })}>
          <Icon name="search" />
          <span className="grow">Search</span>
          <kbd className="desktop">{navigator.platform.startsWith('Mac') ? '⌘K' : 'Ctrl K'}</kbd>
        </button>
        {SECTIONS.map(({ path, label, icon, group }) => (
          <Fragment key={path}>
            {group && <div className="nav-group">{group}</div>}
            <Link
              href={path}
              className="nav-item"
              aria-current={`/${location.split('/')[1]}` === path ? 'page' : undefined}
            >
              <Icon name={icon} />
              <span className="grow">{label}</span>
              {Boolean(counts[path]) && <Badge tone={path === '/' ? 'warn' : 'info'}>{counts[path]}</Badge>}
            </Link>
          </Fragment>
        ))}
        <Foot />
      </nav>
    </>
  );
}

function CompanyPicker() {
  const [, navigate] = useLocation();
  const companies = useGet('companies.list', {}).data ?? [];
  return (
    <div className="company">
      <img src="/icon.svg" alt="" width={20} height={20} />
      <select
        className="company-select"
        aria-label="Company"
        value={useCompanyId()}
        onChange={({ target: { value } }) => navigate(value ? `~/c/${shortId(value)}` : '~/new')}
      >
        {companies.map(({ id, name }) => (
          <option key={id} value={id}>
            {name}
          </option>
        ))}
        <option value="">New company…</option>
      </select>
      {useCan('tasks.create') && (
        <button
          type="button"
          className="button square"
          aria-label="Create a task"
          title="New task (C)"
          onClick={() => overlay.set({ is: 'new task' })}
        >
          <Icon name="plus" />
        </button>
      )}
    </div>
  );
}

const CONNECTION = {
  live: ['good', 'Live'],
  connecting: ['plain', 'Connecting'],
  unlinked: ['warn', 'Offline'],
  offline: ['warn', 'Offline'],
};

function Foot() {
  const [tone, label] = CONNECTION[useStore(connection)];
  const machine = useMachine().data;
  return (
    <div className="sidebar-foot line muted small">
      <span className="dot" data-tone={tone} />
      <span className="grow clip">
        <span role="status">{label}</span>
        {machine && ` · ${machine.name}`}
      </span>
      <button
        type="button"
        className="button quiet square"
        aria-label="Switch between light and dark"
        onClick={toggleTheme}
      >
        <Icon name="theme" />
      </button>
    </div>
  );
}
