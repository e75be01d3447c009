import type { Approval } from '@company-agents/shared/contract/approvals';
import { useCall } from '../../api/queries.ts';
import { Action, FormButton } from '../../ui/actions.tsx';
import { MoneyField, TextArea } from '../../ui/fields.tsx';
import { usd } from '../../ui/format.ts';
import { Icon } from '../../ui/icon.tsx';
import { Markdown } from '../../ui/markdown.tsx';
import { Unreadable } from '../../ui/states.tsx';
import { Time } from '../../ui/time.tsx';
import { AgentName, TaskLink } from '../names.tsx';

/** The fields of a request that hold the asker's own prose. */
const PROSE = ['question', 'prompt', 'title', 'summary', 'reason', 'description', 'message'];

export function ApprovalItem({ approval }: { approval: Approval }) {
  const { type, summary, taskId, requestedByAgentId, topUp, createdAt } = approval;
  return (
    <li className="item">
      <Icon name={topUp ? 'costs' : type === 'question' ? 'question' : 'shield'} tone="warn" />
      <div className="item-text">
        <strong>{summary}</strong>
        <Asked approval={approval} />
        <div className="line wrap muted small">
          {requestedByAgentId && <AgentName id={requestedByAgentId} />}
          {taskId && (
            <span className="clip">
              <TaskLink id={taskId} />
            </span>
          )}
          <Time at={createdAt} />
        </div>
      </div>
      <Decision approval={approval} />
    </li>
  );
}

/** All of a request is shown, since a yes is a yes to all of it. */
export function Asked({ approval }: { approval: Approval }) {
  const fields = Object.entries(approval.payload ?? {});
  const isProse = ([key, value]: [string, unknown]) => PROSE.includes(key) && typeof value === 'string';
  const rest = fields.filter((field) => !isProse(field));
  return (
    <>
      <Unreadable record={approval} />
      {fields.filter(isProse).map(([key, value]) => (
        <Markdown key={key} text={String(value)} />
      ))}
      {rest.length > 0 && (
        <pre className="code-block">
          {rest.map(([key, value]) => `${key}: ${JSON.stringify(value)}`).join('\n')}
        </pre>
      )}
    </>
  );
}

export function Decision({ approval }: { approval: Approval }) {
  const call = useCall();
  const { id: approvalId, type, topUp } = approval;
  const needs = 'approvals.approve';
  const reject = (
    <Action
      label={type === 'question' ? 'Decline' : 'Reject'}
      needs={needs}
      run={() => call('approvals.reject', { approvalId, body: {} })}
    />
  );
  if (type === 'question') {
    return (
      <div className="line">
        {reject}
        <FormButton
          label="Answer"
          look="primary"
          title="Answer the question"
          submit="Send answer"
          needs={needs}
          onSubmit={(values) =>
            call('approvals.approve', { approvalId, body: { decisionNote: values.text('answer') } })
          }
        >
          <Asked approval={approval} />
          <TextArea label="Your answer" name="answer" required />
        </FormButton>
      </div>
    );
  }
  return (
    <div className="line">
      <FormButton
        label="Review"
        look="quiet"
        title="Decide with a note"
        submit="Send decision"
        needs={needs}
        onSubmit={(values) => {
          const decisionNote = values.text('note');
          return values.text('decision') === 'reject'
            ? call('approvals.reject', { approvalId, body: { decisionNote } })
            : call('approvals.approve', {
                approvalId,
                body: { decisionNote, usd: values.usd('usd') ?? undefined },
              });
        }}
      >
        <p>{approval.summary}</p>
        <Asked approval={approval} />
        <div className="line">
          <label className="line">
            <input type="radio" name="decision" value="approve" defaultChecked /> Approve
          </label>
          <label className="line">
            <input type="radio" name="decision" value="reject" /> Reject
          </label>
        </div>
        {topUp && <MoneyField label="Amount to add ($)" name="usd" amount={topUp.usd} />}
        <TextArea label="Note" name="note" />
      </FormButton>
      {reject}
      <Action
        label={topUp?.usd ? `Add ${usd(topUp.usd)}` : 'Approve'}
        look="primary"
        needs={needs}
        run={() => call('approvals.approve', { approvalId, body: {} })}
      />
    </div>
  );
}
