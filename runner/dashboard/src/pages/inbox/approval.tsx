import type { InboxItem } from '@company-agents/shared/contract/inbox';
import { Link } from 'wouter';
import { useCall, useGet } from '../../api/queries.ts';
import { Action, FormButton } from '../../ui/actions.tsx';
import { MoneyField, TextArea } from '../../ui/fields.tsx';
import type { Values } from '../../ui/form.tsx';
import { compact, exactUsd } from '../../ui/format.ts';
import { Markdown } from '../../ui/markdown.tsx';
import { overlay } from '../../ui/overlay.ts';
import { Unreadable } from '../../ui/states.tsx';

/** The fields of a request that hold the asker's own prose. */
const PROSE = ['question', 'prompt', 'reason', 'message'];
/** The fields that say where a gate is, and are shown as a link to there. */
const GATE_PLACE = ['workflow', 'step', 'workflowRunId'];

/** All of a request is shown, since a yes is a yes to all of it. */
export function Asked({ request }: { request: InboxItem }) {
  const gate = request.approvalType === 'workflow_gate' && request.payload;
  const fields = Object.entries(request.payload ?? {}).filter(
    ([key, value]) => value !== '' && !(gate && GATE_PLACE.includes(key)),
  );
  const isProse = ([key, value]: [string, unknown]) => PROSE.includes(key) && typeof value === 'string';
  const rest = fields.filter((field) => !isProse(field));
  const show = (value: unknown) =>
    typeof value === 'string' && !/\p{C}/u.test(value) ? value : JSON.stringify(value);
  return (
    <>
      <Unreadable record={request} />
      {fields.filter(isProse).map(([key, value]) => (
        <Markdown key={key} text={String(value)} />
      ))}
      {rest.length > 0 && (
        <dl className="code-block payload">
          {rest.flatMap(([key, value]) => [
            <dt key={`name ${key}`} className="muted">
              {key}
            </dt>,
            <dd key={`value ${key}`}>{show(value)}</dd>,
          ])}
        </dl>
      )}
    </>
  );
}

export function GateLink({ request: { approvalType, payload } }: { request: InboxItem }) {
  if (approvalType !== 'workflow_gate' || !payload) return null;
  return (
    <Link className="clip" href={`/workflows/runs/${encodeURIComponent(String(payload.workflowRunId))}`}>
      {String(payload.workflow)}: {String(payload.step)}
    </Link>
  );
}

export function Decision({ approvalId, request }: { approvalId: string; request: InboxItem }) {
  const call = useCall();
  const topUp = useGet('approvals.get', request.approvalType === 'budget_top_up' && { approvalId }).data
    ?.topUp;
  const added = [topUp?.usd && exactUsd(topUp.usd), topUp?.tokens && `${compact(topUp.tokens)} tokens`]
    .filter(Boolean)
    .join(' and ');
  const needs = 'approvals.approve';
  const reject = (decisionNote = '') => call('approvals.reject', { approvalId, body: { decisionNote } });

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

  if (request.kind === 'question') {
    return (
      <>
        <Action label="Decline" needs={needs} run={reject} />
        <FormButton
          label="Answer"
          look="primary"
          title="Answer the question"
          submit="Send answer"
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
        needs={needs}
        onSubmit={decide}
      >
        <p>{request.summary}</p>
        <Asked request={request} />
        {topUp && <MoneyField label="Amount to add ($)" name="usd" amount={topUp.usd} />}
        <TextArea label="Note" name="note" />
        <div className="line">
          <label className="line">
            <input type="radio" name="decision" value="approve" defaultChecked /> Approve
          </label>
          <label className="line">
            <input type="radio" name="decision" value="reject" /> Reject
          </label>
        </div>
      </FormButton>
      <Action label="Reject" needs={needs} run={reject} />
      <Action label={added ? `Add ${added}` : 'Approve'} look="primary" needs={needs} run={approve} />
    </>
  );
}
