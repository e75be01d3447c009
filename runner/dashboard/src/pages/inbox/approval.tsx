import type { InboxItem } from '@company-agents/shared/contract/inbox';
import { Fragment } from 'react';
import { Link } from 'wouter';
import { useCall, useGet } from '../../api/queries.ts';
import { Action, FormButton } from '../../ui/actions.tsx';
import { Exact, Revealed } from '../../ui/exact.tsx';
import { MoneyField, TextArea } from '../../ui/fields.tsx';
import type { Values } from '../../ui/form.tsx';
import { compact, exactUsd, reasonText } from '../../ui/format.ts';
import { overlay } from '../../ui/overlay.ts';
import { Unreadable } from '../../ui/states.tsx';

/** The fields of a request that hold the asker's own prose. */
const PROSE = ['question', 'prompt', 'reason', 'message'];
/** The fields that say where a gate is, and are shown as a link to there. */
const GATE_PLACE = ['workflow', 'step', 'workflowRunId'];

type Field = [name: string, value: unknown];

/** Nested fields by their paths, so that a command inside a tool's arguments is shown as it would be typed. */
function flatten([name, value]: Field): Field[] {
  const inner = value && typeof value === 'object' && !Array.isArray(value) ? Object.entries(value) : [];
  return inner.length ? inner.flatMap(([key, each]) => flatten([`${name}.${key}`, each])) : [[name, value]];
}

/** All of a request is shown, and exactly, since a yes is a yes to all of it. */
export function Asked({ request }: { request: Pick<InboxItem, 'approvalType' | 'payload'> }) {
  const gate = request.approvalType === 'workflow_gate';
  const fields = Object.entries(request.payload ?? {}).filter(([key]) => !(gate && GATE_PLACE.includes(key)));
  const isProse = ([key, value]: Field) => PROSE.includes(key) && typeof value === 'string';
  const rest = fields.filter((field) => !isProse(field)).flatMap(flatten);
  return (
    <>
      <Unreadable record={request} />
      {fields.filter(isProse).map(([key, value]) => value !== '' && <Exact key={key} text={String(value)} />)}
      {rest.length > 0 && (
        <dl className="code-block payload">
          {rest.map(([key, value], index) => (
            // biome-ignore lint/suspicious/noArrayIndexKey: two paths can read the same, and both must be shown
            <Fragment key={index}>
              <dt className="muted">
                <Revealed text={key} />
              </dt>
              <dd>
                <Revealed text={typeof value === 'string' && value ? value : JSON.stringify(value)} />
              </dd>
            </Fragment>
          ))}
        </dl>
      )}
    </>
  );
}

export function GateLink({ request: { approvalType, payload } }: { request: InboxItem }) {
  if (approvalType !== 'workflow_gate' || !payload) return null;
  return (
    <Link
      className="item-title clip"
      href={`/workflows/runs/${encodeURIComponent(String(payload.workflowRunId))}`}
    >
      {String(payload.workflow)}: {String(payload.step)}
    </Link>
  );
}

/** What follows from a rejection. */
function afterNo({ approvalType, agentId, taskId }: InboxItem): string | undefined {
  if (approvalType === 'workflow_gate') return 'The gate then fails, and the steps after it do not run.';
  if (agentId) return 'The agent reads it, so say what it should do instead.';
  if (approvalType !== 'budget_top_up') return undefined;
  return taskId ? 'The task then fails.' : 'The cap then stays as it is, and its work goes on waiting.';
}

export function Decision({ approvalId, request }: { approvalId: string; request: InboxItem }) {
  const call = useCall();
  const topUp = useGet('approvals.get', request.approvalType === 'budget_top_up' && { approvalId }).data
    ?.topUp;
  const added = [topUp?.usd && exactUsd(topUp.usd), topUp?.tokens && `${compact(topUp.tokens)} tokens`]
    .filter(Boolean)
    .join(' and ');
  const needs = 'approvals.approve';
  const reject = (decisionNote: string) => call('approvals.reject', { approvalId, body: { decisionNote } });

  async function approve(decisionNote = '', usd?: number) {
    const { apiKey } = await call('approvals.approve', { approvalId, body: { decisionNote, usd } });
    if (!apiKey) return;
    const about = 'The new agent needs this key only if it runs outside a runner.';
    overlay.set({ is: 'secret', title: 'Hired', about, secrets: [apiKey] });
  }

  const decide = (values: Values) =>
    values.text('decision') === 'reject'
      ? reject(values.text('note'))
      : approve(values.text('note'), values.usd('usd') ?? undefined);

  const refusal = (label: string) => (
    <FormButton
      label={label}
      title={`${label} this ${request.kind === 'question' ? 'question' : 'request'}?`}
      submit={label}
      needs={needs}
      draft={`refusal ${approvalId}`}
      onSubmit={(values) => reject(values.text('note'))}
    >
      {request.kind !== 'question' && <p>{reasonText({ message: request.summary })}</p>}
      <Asked request={request} />
      <TextArea label="Reason" name="note" hint={afterNo(request)} />
    </FormButton>
  );

  if (request.kind === 'question') {
    return (
      <>
        {refusal('Decline')}
        <FormButton
          label="Answer"
          look="primary"
          title="Answer the question"
          submit="Send answer"
          draft={`answer ${approvalId}`}
          needs={needs}
          onSubmit={decide}
        >
          <Asked request={request} />
          <TextArea label="Your answer" name="note" required />
        </FormButton>
      </>
    );
  }
  return (
    <>
      <FormButton
        label={topUp ? 'Adjust' : 'Add a note'}
        look="quiet"
        title="Decide"
        submit="Send decision"
        draft={`decision ${approvalId}`}
        needs={needs}
        onSubmit={decide}
      >
        <p>{reasonText({ message: request.summary })}</p>
        <Asked request={request} />
        {topUp && <MoneyField label="Amount to add ($)" name="usd" amount={topUp.usd} />}
        <TextArea label="Note" name="note" />
        <div className="line">
          <label className="line">
            <input type="radio" name="decision" value="approve" required /> Approve
          </label>
          <label className="line">
            <input type="radio" name="decision" value="reject" required /> Reject
          </label>
        </div>
      </FormButton>
      {refusal('Reject')}
      <Action label={added ? `Add ${added}` : 'Approve'} look="primary" needs={needs} run={approve} />
    </>
  );
}
