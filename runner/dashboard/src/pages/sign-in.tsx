import { messageOf } from '@company-agents/shared/errors';
import { type ReactNode, useEffect } from 'react';
import { session, signIn } from '../api/client.ts';
import { queryClient } from '../api/queries.ts';
import { createStore, useStore } from '../api/store.ts';
import { Copyable } from '../ui/actions.tsx';
import { Notice, Skeleton } from '../ui/states.tsx';

const attempt = createStore<{ pending?: true; problem?: string }>({});

async function takeLink(): Promise<void> {
  const code = location.hash.match(/^#sign-in=([\w-]+)/)?.[1];
  if (!code) return;
  history.replaceState(null, '', location.pathname);
  attempt.set({ pending: true });
  try {
    await signIn(code);
    attempt.set({});
  } catch (error) {
    attempt.set({ problem: messageOf(error) });
  }
}

void takeLink();
addEventListener('hashchange', takeLink);

/** Shows the app to a browser that has a session, and the way in to one that has none. */
export function SignedIn({ children }: { children: ReactNode }) {
  const token = useStore(session);
  const { pending, problem } = useStore(attempt);
  if (pending) return <Skeleton />;
  return token ? children : <SignedOut problem={problem} />;
}

function SignedOut({ problem }: { problem?: string }) {
  useEffect(() => queryClient.clear(), []);
  return (
    <Gate title="Sign in">
      {problem && <Notice tone="bad">{problem}</Notice>}
      <p className="muted">
        Run this on the machine, and open the link that it gives you. For a phone, add <code>--phone</code>.
      </p>
      <Copyable text="company-agents open" />
    </Gate>
  );
}

/** A page outside any company. */
export function Gate({ title, children }: { title: string; children: ReactNode }) {
  useEffect(() => {
    document.title = `${title} · Company Agents`;
  }, [title]);
  return (
    <main className="gate">
      <div className="card gate-card stack">
        <img src="/icon.svg" alt="" width={36} height={36} />
        <h1 className="headline">{title}</h1>
        {children}
      </div>
    </main>
  );
}
