import type { AuditEntry, AuditVerdict } from '@company-agents/shared/contract/audit';
import { useState } from 'react';
import { Link } from 'wouter';
import { useCall, usePages } from '../api/queries.ts';
import { Action } from '../ui/actions.tsx';
import { Filter } from '../ui/fields.tsx';
import { sentence, shortId } from '../ui/format.ts';
import { Page } from '../ui/layout.tsx';
import { useParam } from '../ui/params.ts';
import { Loaded, Nothing, Notice } from '../ui/states.tsx';
import { Table } from '../ui/table.tsx';
import { Time } from '../ui/time.tsx';
import { AgentName, AuthorName, MachineName, TaskLink } from './names/names.tsx';

const KINDS = [
  'agent',
  'approval',
  'budget',
  'company',
  'cost',
  'member',
  'memory',
  'run',
  'runner',
  'task',
  'tool',
  'workflow',
];
const PAGES: Record<string, string> = {
  run: '/runs',
  workflow: '/workflows',
  workflow_run: '/workflows/runs',
  routine: '/workflows/routines',
};
const UUID = /\b([\da-f]{8})(-[\da-f]{4}){3}-[\da-f]{12}\b/g;

export function AuditPage() {
  const call = useCall();
  const [kind, setKind] = useParam('kind', '');
  const [verdict, setVerdict] = useState<AuditVerdict>();
  const entries = usePages('audit.list', { query: { action: kind || undefined } }, 25);
  const actions = (
    <>
      <Filter
        label="Kind"
        value={kind}
        onChange={setKind}
        options={[['', 'Everything'], ...KINDS.map((each) => [each, sentence(each)] as const)]}
      />
      <Action
        label="Verify the log"
        icon="shield"
        look="primary"
        run={() => call('audit.verify', {}).then(setVerdict)}
      />
    </>
  );
  return (
    <Page title="Audit" actions={actions}>
      {verdict && <Verdict verdict={verdict} />}
      <Loaded query={entries} empty={<Nothing>No entry is of that kind.</Nothing>}>
        {(rows) => (
          <Table
            rows={rows}
            keyOf={({ seq }) => seq}
            columns={[
              { head: 'Entry', look: 'end desktop', cell: ({ seq }) => <span className="muted">{seq}</span> },
              { head: 'What', look: 'wraps', cell: ({ action }) => sentence(action) },
              { head: 'Subject', cell: (entry) => <Subject entry={entry} /> },
              { head: 'By', look: 'desktop', cell: ({ actor }) => <AuthorName author={actor} /> },
              { head: 'Details', look: 'fill desktop', cell: ({ details }) => <Details details={details} /> },
              { head: 'When', look: 'end', cell: ({ at }) => <Time at={at} /> },
            ]}
          />
        )}
      </Loaded>
    </Page>
  );
}

function Verdict({ verdict: { ok, entries, signedThrough, problems } }: { verdict: AuditVerdict }) {
  if (!ok)
    return (
      <Notice tone="bad">
        {['The log is not whole.', ...problems.map(({ message }) => message)].join('\n')}
      </Notice>
    );
  return (
    <Notice tone="good">
      The log is whole. All {entries.toLocaleString('en-US')} entries match their hashes
      {signedThrough ? `, and signatures cover them up to entry ${signedThrough}.` : '.'}
    </Notice>
  );
}

function Subject({ entry: { action, subjectId } }: { entry: AuditEntry }) {
  const [kind = ''] = action.split('.');
  if (kind === 'agent') return <AgentName id={subjectId} />;
  if (kind === 'runner') return <MachineName id={subjectId} />;
  if (kind === 'task')
    return (
      <span className="inline">
        <span className="clip">
          <TaskLink id={subjectId} />
        </span>
      </span>
    );
  const id = <code>{shortId(subjectId)}</code>;
  return PAGES[kind] ? (
    <Link className="link" href={`${PAGES[kind]}/${subjectId}`}>
      {id}
    </Link>
  ) : (
    id
  );
}

function Details({ details }: Pick<AuditEntry, 'details'>) {
  const text = Object.entries(details)
    .filter(([, value]) => value !== null)
    .map(([key, value]) => `${key}: ${value}`)
    .join(', ');
  return (
    <span className="muted small" title={text}>
      {text.replace(UUID, '$1')}
    </span>
  );
}
