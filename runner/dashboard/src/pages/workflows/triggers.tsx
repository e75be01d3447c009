import type { NewTrigger, Trigger } from '@company-agents/shared/contract/triggers';
import { Link } from 'wouter';
import { useCall, usePages } from '../../api/queries.ts';
import { Action, Copyable, FormButton } from '../../ui/actions.tsx';
import { plural, shortId } from '../../ui/format.ts';
import { Icon } from '../../ui/icon.tsx';
import { Section } from '../../ui/layout.tsx';
import { overlay } from '../../ui/overlay.ts';
import { scheduleInWords } from '../../ui/schedule.ts';
import { Loaded, Nothing } from '../../ui/states.tsx';
import { Status } from '../../ui/status.tsx';
import { Table } from '../../ui/table.tsx';
import { Time } from '../../ui/time.tsx';

const describeTrigger = (trigger: Trigger) =>
  trigger.kind === 'schedule' ? scheduleInWords(trigger.cronExpression) : `Webhook (${trigger.signing})`;

/** A trigger as it is given to be saved. */
export function settingsOf(trigger: Trigger): NewTrigger {
  if (trigger.kind === 'webhook') {
    const { kind, signing, events, filter, replayWindowSec, ratePerMinute } = trigger;
    return { kind, signing, events, filter, replayWindowSec, ratePerMinute };
  }
  const { kind, cronExpression, timezone, catchUp, startsAt, endsAt, maxRuns } = trigger;
  return { kind, cronExpression, timezone, catchUp, startsAt, endsAt, maxRuns };
}

/** What starts a workflow or a routine, in a few words. */
export function Starts({ triggers }: { triggers: Trigger[] }) {
  const described = triggers.map((trigger) => describeTrigger(trigger) + (trigger.enabled ? '' : ' (off)'));
  return (
    <span className="muted">
      {triggers.length > 2 ? plural(triggers.length, 'trigger') : described.join(', ') || 'By hand'}
    </span>
  );
}

export function Triggers({ triggers }: { triggers: Trigger[] }) {
  const webhooks = triggers.filter(({ kind }) => kind === 'webhook');
  return (
    <>
      <Section title="Triggers">
        {triggers.length ? (
          <ul className="card rows">
            {triggers.map((trigger) => (
              <TriggerItem key={trigger.id} trigger={trigger} />
            ))}
          </ul>
        ) : (
          <Nothing>It starts only by hand or through the API.</Nothing>
        )}
      </Section>
      {webhooks.map(({ id }, index) => (
        <Deliveries
          key={id}
          triggerId={id}
          title={webhooks.length > 1 ? `Deliveries to webhook ${index + 1}` : 'Deliveries'}
        />
      ))}
    </>
  );
}

function TriggerItem({ trigger }: { trigger: Trigger }) {
  const call = useCall();
  const { id: triggerId, enabled } = trigger;
  async function rotate() {
    const { secret = '' } = await call('triggers.rotateSecret', { triggerId, body: {} });
    overlay.set({
      is: 'secret',
      title: 'The new secret',
      about: 'Give it to the sender within a day.',
      secrets: [secret],
    });
  }
  return (
    <li className="item">
      <Icon name={trigger.kind === 'schedule' ? 'clock' : 'inbox'} tone="plain" />
      <div className="item-text">
        <span className="line wrap">
          <span className="item-title">{describeTrigger(trigger)}</span>
          <Status status={enabled ? 'enabled' : 'off'} />
        </span>
        <span className="muted small">
          Fired {plural(trigger.firedCount, 'time')}
          {trigger.kind === 'schedule' && trigger.timezone && ` · ${trigger.timezone}`}
          {trigger.kind === 'schedule' && trigger.nextRunAt && (
            <>
              {' '}
              · next <Time at={trigger.nextRunAt} />
            </>
          )}
        </span>
        {trigger.kind === 'webhook' && <Copyable text={trigger.url} />}
      </div>
      <div className="line">
        {trigger.kind === 'webhook' && (
          <FormButton
            label="New secret"
            look="quiet"
            title="Replace the secret?"
            submit="Replace it"
            needs="triggers.rotateSecret"
            onSubmit={rotate}
          >
            <p>The old secret works for one more day.</p>
          </FormButton>
        )}
        <Action
          label={enabled ? 'Turn off' : 'Turn on'}
          needs="triggers.update"
          run={() => call('triggers.update', { triggerId, body: { enabled: !enabled } })}
        />
      </div>
    </li>
  );
}

function Deliveries({ triggerId, title }: { triggerId: string; title: string }) {
  const deliveries = usePages('deliveries.list', { query: { triggerId } }, 10);
  return (
    <Section title={title}>
      <Loaded query={deliveries} empty={<Nothing>Nothing has been delivered.</Nothing>}>
        {(rows) => (
          <Table
            rows={rows}
            columns={[
              { head: 'Status', cell: ({ status }) => <Status status={status} /> },
              { head: 'Event', look: 'desktop', cell: ({ event }) => event },
              {
                head: 'Outcome',
                look: 'fill',
                cell: ({ workflowRunId: id, reason }) =>
                  id ? (
                    <Link className="link" href={`/workflows/runs/${id}`}>
                      Run {shortId(id)}
                    </Link>
                  ) : (
                    <span className="muted" title={reason ?? ''}>
                      {reason}
                    </span>
                  ),
              },
              { head: 'Size', look: 'end desktop', cell: ({ bytes }) => plural(bytes, 'byte') },
              { head: 'When', look: 'end', cell: ({ createdAt }) => <Time at={createdAt} /> },
            ]}
          />
        )}
      </Loaded>
    </Section>
  );
}
