import type { Budget, CapScope, Window } from '@company-agents/shared/contract/budgets';
import { use, useState } from 'react';
import { employed, useAgents, useTeams } from '../../api/org.ts';
import { CompanyContext, useAll, useCall, useCan, useGet } from '../../api/queries.ts';
import { FormButton } from '../../ui/actions.tsx';
import { EditButton } from '../../ui/edit.tsx';
import { MoneyField, SelectField, TextField } from '../../ui/fields.tsx';
import type { Values } from '../../ui/form.tsx';
import { compact, forecast, sentence, usd } from '../../ui/format.ts';
import { Section } from '../../ui/layout.tsx';
import { Meter } from '../../ui/meter.tsx';
import { Loaded, Nothing } from '../../ui/states.tsx';
import { Badge } from '../../ui/status.tsx';
import { Table } from '../../ui/table.tsx';
import { named } from '../names/names.tsx';
import { SubjectName } from '../names/subject-name.tsx';

const SCOPES: CapScope[] = ['company', 'team', 'agent', 'workflow'];
const WINDOWS: Record<Window, string> = { month: 'Monthly', day: 'Daily', total: 'In total' };
/** The company's own cap takes the role that this route does. */
const OWNERS = 'companies.update';
const FIRST_SHOWN = 10;

const used = ({ usd }: Budget) => (usd.cap ? usd.spent / usd.cap : 0);
const amounts = (values: Values) => ({ usd: values.usd('usd'), tokens: values.number('tokens') });

export function Caps() {
  const budgets = useGet('budgets.list', {});
  const [shown, setShown] = useState(FIRST_SHOWN);
  const paged = {
    ...budgets,
    hasNextPage: (budgets.data?.length ?? 0) > shown,
    fetchNextPage: () => setShown(Number.POSITIVE_INFINITY),
  };
  const inOrder = (a: Budget, b: Budget) =>
    SCOPES.indexOf(a.scope) - SCOPES.indexOf(b.scope) || used(b) - used(a);
  return (
    <Section title="Caps" note="Company, team, agent and workflow" actions={<NewCap />}>
      <Loaded query={paged} empty={<Nothing>Nothing is capped, apart from each task's own budget.</Nothing>}>
        {(all) => (
          <Table
            rows={all.toSorted(inOrder).slice(0, shown)}
            keyOf={({ scopeId, window }) => scopeId + window}
            columns={[
              {
                head: 'For',
                look: 'fill',
                cell: ({ scope, scopeId, exhausted }) => (
                  <>
                    <SubjectName kind={scope} id={scopeId} /> {exhausted && <Badge tone="bad">Spent</Badge>}
                  </>
                ),
              },
              {
                head: 'Scope',
                look: 'desktop',
                cell: ({ scope, window }) => (
                  <span className="muted">
                    {sentence(scope)}, {WINDOWS[window].toLowerCase()}
                  </span>
                ),
              },
              {
                head: 'Used',
                look: 'desktop',
                cell: ({ usd }) => (
                  <div className="table-meter">{usd.cap !== null && <Meter {...usd} cap={usd.cap} />}</div>
                ),
              },
              { head: 'Spent', look: 'end', cell: (cap) => <Amount cap={cap} part="spent" /> },
              { head: 'Reserved', look: 'end desktop', cell: (cap) => <Amount cap={cap} part="reserved" /> },
              {
                head: 'Forecast',
                look: 'end desktop',
                cell: ({ forecastUsd }) => (forecastUsd === null ? '' : forecast(forecastUsd)),
              },
              { head: 'Cap', look: 'end', cell: (cap) => <Amount cap={cap} part="cap" /> },
              { cell: (cap) => <EditCap cap={cap} /> },
            ]}
          />
        )}
      </Loaded>
    </Section>
  );
}

function Amount({ cap, part }: { cap: Budget; part: 'spent' | 'reserved' | 'cap' }) {
  return (
    <>
      {cap.usd[part] !== null && usd(cap.usd[part])}
      {cap.tokens.cap !== null && <div className="muted small">{compact(cap.tokens[part] ?? 0)} tokens</div>}
    </>
  );
}

function AmountFields({ cap }: { cap?: ReturnType<typeof amounts> }) {
  return (
    <div className="fields">
      <MoneyField label="Cap ($)" name="usd" amount={cap?.usd} hint={cap && 'Empty means no cap.'} />
      <TextField label="Cap (tokens)" name="tokens" inputMode="numeric" defaultValue={cap?.tokens ?? ''} />
    </div>
  );
}

export function EditCap({
  cap,
  label = 'Edit',
  look = 'quiet',
}: {
  cap: Budget;
  label?: string;
  look?: 'quiet' | 'primary';
}) {
  const call = useCall();
  const { scope, scopeId, window } = cap;
  const id = `${scopeId} ${window}`;
  const editable = ({ usd, tokens }: Budget) => ({ id, usd: usd.cap, tokens: tokens.cap });
  async function read() {
    const now = (await call('budgets.list', {})).find(
      (each) => each.scopeId === scopeId && each.window === window,
    );
    return now ? editable(now) : { id, usd: null, tokens: null };
  }
  return (
    <EditButton
      label={label}
      look={look}
      title="Change the cap"
      submit="Save cap"
      needs={scope === 'company' ? OWNERS : 'budgets.set'}
      record={editable(cap)}
      fieldsOf={amounts}
      read={read}
      save={(changes) => call('budgets.set', { body: { scope, scopeId, window, ...changes } })}
    >
      {(opened) => (
        <>
          <p>
            <SubjectName kind={scope} id={scopeId} />{' '}
            <span className="muted">
              · {WINDOWS[window]} · {usd(cap.usd.spent)} spent
            </span>
          </p>
          <AmountFields cap={opened} />
        </>
      )}
    </EditButton>
  );
}

function NewCap() {
  const call = useCall();
  function save(values: Values) {
    const key = {
      scope: values.text('scope') as CapScope,
      scopeId: values.text('scopeId'),
      window: values.text('window') as Window,
    };
    // An empty field must not lift a cap that is there already.
    const { usd, tokens } = amounts(values);
    if (usd === null && tokens === null) throw new Error('Give a cap in dollars, in tokens, or in both.');
    return call('budgets.set', { body: { ...key, usd: usd ?? undefined, tokens: tokens ?? undefined } });
  }
  return (
    <FormButton
      label="Add a cap"
      icon="plus"
      title="Add a cap"
      submit="Save cap"
      needs="budgets.set"
      onSubmit={save}
    >
      <ScopeFields />
      <AmountFields />
    </FormButton>
  );
}

function ScopeFields() {
  const scopes = SCOPES.slice(useCan(OWNERS) ? 0 : 1);
  const [scope, setScope] = useState(scopes[0] ?? 'team');
  const company = use(CompanyContext);
  const subjects = {
    company: company && [company],
    team: useTeams().data,
    agent: employed(useAgents().data),
    workflow: useAll('workflows.list', {}).data,
  };
  return (
    <div className="fields">
      <SelectField
        label="Scope"
        name="scope"
        options={scopes.map((each) => [each, sentence(each)])}
        onChange={(event) => setScope(event.target.value as CapScope)}
      />
      <SelectField label="For" name="scopeId" required options={named(subjects[scope])} />
      <SelectField label="Window" name="window" options={Object.entries(WINDOWS)} />
    </div>
  );
}
