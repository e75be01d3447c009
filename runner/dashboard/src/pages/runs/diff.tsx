import type { Run } from '@company-agents/shared/contract/runs';
import { useQuery } from '@tanstack/react-query';
import { useState } from 'react';
import { open } from '../../api/client.ts';
import { useCompanyId, useGet } from '../../api/queries.ts';
import { shortId } from '../../ui/format.ts';
import { Loaded, Nothing } from '../../ui/states.tsx';

const MOST_FILES = 300;
const MOST_LINES = 2000;
/** With more files than this, each starts folded. */
const FEW_FILES = 12;
const AS_DIFF = { format: 'diff' } as const;
const KINDS: Record<string, string> = { '+': 'good', '-': 'bad', '@': 'info' };

export function Diff({ run }: { run: Run }) {
  const companyId = useCompanyId();
  const task = useGet('tasks.get', { taskId: run.taskId });
  if (run.status === 'running') return <Nothing>The diff is ready when the run ends.</Nothing>;
  return (
    <Loaded query={task}>
      {({ workflowRunId }) =>
        workflowRunId ? (
          <>
            <p className="muted small">
              A step shares its workspace, so this is the work of every step so far.
            </p>
            <WorkspaceDiff id={run.id} />
          </>
        ) : (
          <Files
            command={`run patch ${shortId(run.id)}`}
            read={() => open(companyId, 'runs.patch', { runId: run.id, query: AS_DIFF })}
          />
        )
      }
    </Loaded>
  );
}

/** The work in the workspace of a run or of a workflow run. It is read again when `asOf` changes. */
export function WorkspaceDiff({ id, asOf }: { id: string; asOf?: string }) {
  const companyId = useCompanyId();
  return (
    <Files
      command={`workspace patch ${shortId(id)}`}
      asOf={asOf}
      read={() => open(companyId, 'workspaces.patch', { workspaceId: id, query: AS_DIFF })}
    />
  );
}

function Files({ command, asOf, read }: { command: string; asOf?: string; read(): Promise<Response> }) {
  const files = useQuery({
    queryKey: ['diff', command, asOf],
    queryFn: async () => (await (await read()).text()).split(/^diff --git /m).slice(1),
    gcTime: 0,
  });
  return (
    <Loaded query={files} empty={<Nothing>No file was changed.</Nothing>}>
      {(all) => (
        <>
          {all.slice(0, MOST_FILES).map((text) => (
            <File key={text.slice(0, text.indexOf('\n'))} text={text} unfolded={all.length <= FEW_FILES} />
          ))}
          <p className="muted small">
            {all.length > MOST_FILES && `${all.length - MOST_FILES} more files are not shown. `}
            For the whole patch: <code>company-agents {command}</code>
          </p>
        </>
      )}
    </Loaded>
  );
}

function File({ text, unfolded }: { text: string; unfolded: boolean }) {
  const [shown, setShown] = useState(unfolded);
  const [head = '', ...rest] = text.replace(/\n$/, '').split('\n');
  const start = rest.findIndex((line) => line.startsWith('@@'));
  const lines = start < 0 ? [] : rest.slice(start);
  const count = (sign: string) => lines.filter((line) => line.startsWith(sign)).length;
  return (
    <details className="card diff" open={shown} onToggle={(event) => setShown(event.currentTarget.open)}>
      <summary className="row">
        <code className="grow clip">{head.match(/ "?b\/(.*?)"?$/)?.[1] ?? head}</code>
        <span className="toned small number" data-tone="good">
          +{count('+')}
        </span>
        <span className="toned small number" data-tone="bad">
          −{count('-')}
        </span>
      </summary>
      {shown && (
        <pre>
          {lines.slice(0, MOST_LINES).map((line, index) => (
            // biome-ignore lint/suspicious/noArrayIndexKey: a line is known by its place
            <span key={index} className="diff-line" data-tone={KINDS[line[0] ?? '']}>
              {line || ' '}
            </span>
          ))}
          {lines.length > MOST_LINES && (
            <span className="diff-line muted">{lines.length - MOST_LINES} more lines</span>
          )}
          {!lines.length && <span className="diff-line muted">An empty, binary or renamed file</span>}
        </pre>
      )}
    </details>
  );
}
