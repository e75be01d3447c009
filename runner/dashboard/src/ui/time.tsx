import { createStore, useStore } from '../api/store.ts';
import { duration, relative } from './format.ts';

function clock(everyMs: number) {
  const store = createStore(0);
  setInterval(() => document.hidden || store.set(store.get() + 1), everyMs);
  return store;
}

const seconds = clock(1000);
const minutes = clock(20_000);

export function Time({ at }: { at: string | null }) {
  useStore(minutes);
  if (!at) return <span className="muted">Never</span>;
  return (
    <time className="muted number" dateTime={at} title={new Date(at).toString()}>
      {relative(Date.parse(at) - Date.now())}
    </time>
  );
}

/** How long something took, counting up while it goes on. */
export function Elapsed({ from, to }: { from: string; to: string | null }) {
  return (
    <span className="muted number">
      {to ? duration(Date.parse(to) - Date.parse(from)) : <Since at={from} />}
    </span>
  );
}

function Since({ at }: { at: string }) {
  useStore(seconds);
  return duration(Date.now() - Date.parse(at));
}
