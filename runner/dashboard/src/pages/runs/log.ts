import type { LogLine } from '@company-agents/shared/contract/runs';
import { useEffect, useState, useSyncExternalStore } from 'react';
import { open, textOf } from '../../api/client.ts';
import { connection } from '../../api/feed.ts';
import { useCompanyId } from '../../api/queries.ts';
import { useStore } from '../../api/store.ts';
import type { Reading } from '../../ui/states.tsx';

export interface Line extends LogLine {
  /** Its place in the log. */
  index: number;
}

/** A log can be tens of megabytes, so it is drawn at most this often while it arrives. */
const DRAW_MS = 80;

function onVisibility(listener: () => void): () => void {
  document.addEventListener('visibilitychange', listener);
  return () => document.removeEventListener('visibilitychange', listener);
}

/** Follows a run's log. A hidden window lets go of it, since each holds one of a browser's six connections. */
export function useLog(runId: string): Reading<Line[]> {
  const companyId = useCompanyId();
  const hidden = useSyncExternalStore(onVisibility, () => document.hidden);
  const offline = useStore(connection) === 'offline';
  const [tries, setTries] = useState(0);
  const [data, setData] = useState<Line[]>();
  const [error, setError] = useState<Error | null>(null);

  // biome-ignore lint/correctness/useExhaustiveDependencies: another try reads it again
  useEffect(() => {
    if (hidden || offline) return;
    const leaving = new AbortController();
    const lines: Line[] = [];
    let timer: ReturnType<typeof setTimeout> | undefined;
    function draw(): void {
      timer = undefined;
      const read = [...lines];
      setData((before) => (before && before.length >= read.length ? before : read));
    }
    async function follow(): Promise<void> {
      const response = await open(companyId, 'runs.log', { runId, query: { follow: true } }, leaving.signal);
      setError(null);
      let rest = '';
      for await (const text of textOf(response)) {
        const parts = (rest + text).split('\n');
        rest = parts.pop() ?? '';
        for (const part of parts) lines.push({ ...parseLine(part), index: lines.length });
        if (!timer) timer = setTimeout(draw, DRAW_MS);
      }
      draw();
    }
    follow().catch((failure) => leaving.signal.aborted || setError(failure));
    return () => leaving.abort();
  }, [companyId, runId, hidden, offline, tries]);

  return { data, error, refetch: () => setTries(tries + 1) };
}

/** A crash can leave half a line. */
function parseLine(text: string): LogLine {
  try {
    return JSON.parse(text);
  } catch {
    return { at: '', stream: 'system', text: 'A line of the log is damaged.' };
  }
}
