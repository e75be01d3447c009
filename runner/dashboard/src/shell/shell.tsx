import { Component, type ReactNode, use, useEffect } from 'react';
import { Route, Switch, useLocation } from 'wouter';
import { connection, followChanges } from '../api/feed.ts';
import { CompanyContext } from '../api/queries.ts';
import { useStore } from '../api/store.ts';
import { useInbox } from '../pages/inbox/inbox.tsx';
import { drawer, Page, pageTitle } from '../ui/layout.tsx';
import { followPlace } from '../ui/place.ts';
import { lastCompany } from '../ui/preferences.ts';
import { Empty, Notice } from '../ui/states.tsx';
import { Notifier } from './notifier.tsx';
import { Overlays } from './overlays.tsx';
import { DETAILS, SECTIONS } from './pages.ts';
import { useShortcuts } from './shortcuts.ts';
import { Sidebar } from './sidebar.tsx';

export function Shell({ companyId }: { companyId: string }) {
  const [location] = useLocation();
  useShortcuts();
  useEffect(() => {
    const leaving = new AbortController();
    lastCompany.set(companyId);
    followChanges(companyId, leaving.signal);
    followPlace(document.getElementById('main') as HTMLElement, leaving.signal);
    return () => leaving.abort();
  }, [companyId]);
  // biome-ignore lint/correctness/useExhaustiveDependencies: going anywhere closes the drawer
  useEffect(() => drawer.set(false), [location]);

  return (
    <div className="shell">
      <Sidebar />
      <main id="main" className="main" tabIndex={-1}>
        <Outage />
        <Boundary key={location}>
          <Switch>
            {[...SECTIONS, ...DETAILS].map(({ path, page }) => (
              <Route key={path} path={path} component={page as () => ReactNode} />
            ))}
            <Page title="Not found">
              <Empty icon="search" title="There is no page here" />
            </Page>
          </Switch>
        </Boundary>
      </main>
      <Overlays />
      <WindowTitle />
      <Notifier />
    </div>
  );
}

function Outage() {
  const state = useStore(connection);
  if (state !== 'offline' && state !== 'unlinked') return null;
  return (
    <div className="banner">
      <Notice tone="warn">
        {state === 'offline' ? 'The runner does not answer.' : 'This machine cannot reach the control plane.'}{' '}
        What you see may be out of date. Trying again…
      </Notice>
    </div>
  );
}

function WindowTitle() {
  const waiting = useInbox().data?.length;
  const title = `${waiting ? `(${waiting}) ` : ''}${useStore(pageTitle)} · ${use(CompanyContext)?.name}`;
  useEffect(() => {
    document.title = title;
  }, [title]);
  return null;
}

/** Keeps a fault in one page from blanking the window. */
class Boundary extends Component<{ children: ReactNode }, { error?: Error }> {
  override state: { error?: Error } = {};

  static getDerivedStateFromError = (error: Error) => ({ error });

  override render() {
    if (!this.state.error) return this.props.children;
    return (
      <Page title="Something went wrong">
        <Notice tone="bad">This page could not be drawn: {this.state.error.message}</Notice>
      </Page>
    );
  }
}
