import type { Company } from '@company-agents/shared/contract/companies';
import { useLiveRuns } from '../../api/org.ts';
import { useCall, useGet } from '../../api/queries.ts';
import { EditButton } from '../../ui/edit.tsx';
import { MoneyField, TextField } from '../../ui/fields.tsx';
import type { Values } from '../../ui/form.tsx';
import { compact, plural, usd } from '../../ui/format.ts';
import { Section } from '../../ui/layout.tsx';
import { Loaded } from '../../ui/states.tsx';

/** The two scopes inside the caps: what one task may spend, and what a run may use while it makes no progress. */
export function InnerBudgets() {
  const company = useGet('companies.get', {});
  const runs = useLiveRuns().data ?? [];
  const spent = runs.reduce((sum, run) => sum + run.costUsd, 0);
  const reserved = runs.reduce((sum, run) => sum + Math.max(0, run.budgetUsd - run.costUsd), 0);
  const either = (...limits: (string | null)[]) => limits.filter(Boolean).join(' or ');
  const tokens = (count: number | null) => (count === null ? null : `${compact(count)} tokens`);
  return (
    <Section
      title="Task and loop budgets"
      note="Defaults, which an agent or a task can override"
      actions={company.data && <EditDefaults company={company.data} />}
    >
      <Loaded query={company}>
        {({ settings: { taskBudgetUsd, taskBudgetTokens, loopBudget: loop } }) => (
          <ul className="card rows">
            <li className="row wrap">
              <span className="grow-first">
                Each task may spend <strong>{either(usd(taskBudgetUsd), tokens(taskBudgetTokens))}</strong>
              </span>
              <span className="muted">
                {runs.length} running: {usd(spent)} spent, {usd(reserved)} reserved
              </span>
            </li>
            <li className="row wrap">
              <span className="grow-first">
                A loop is stopped after{' '}
                <strong>
                  {either(
                    plural(loop.toolCalls, 'tool call'),
                    loop.usd === null ? null : usd(loop.usd),
                    tokens(loop.tokens),
                  )}
                </strong>{' '}
                with no progress
              </span>
              <span className="muted">Counted inside the task's budget</span>
            </li>
          </ul>
        )}
      </Loaded>
    </Section>
  );
}

const editable = ({ id, settings }: Company) => ({ id: `defaults of ${id}`, ...settings });

const fieldsOf = (values: Values) => ({
  taskBudgetUsd: values.usd('taskUsd') ?? undefined,
  taskBudgetTokens: values.number('taskTokens'),
  loopBudget: {
    toolCalls: values.number('toolCalls') ?? 0,
    usd: values.usd('loopUsd'),
    tokens: values.number('loopTokens'),
  },
});

function EditDefaults({ company }: { company: Company }) {
  const call = useCall();
  return (
    <EditButton
      label="Edit defaults"
      title="Task and loop budgets"
      record={editable(company)}
      needs="companies.update"
      fieldsOf={fieldsOf}
      read={() => call('companies.get', {}).then(editable)}
      save={(settings) => call('companies.update', { body: { settings } })}
    >
      {({ loopBudget: loop, ...settings }) => (
        <>
          <div className="fields">
            <MoneyField label="Task ($)" name="taskUsd" required amount={settings.taskBudgetUsd} />
            <TextField
              label="Task (tokens)"
              name="taskTokens"
              inputMode="numeric"
              defaultValue={settings.taskBudgetTokens ?? ''}
            />
          </div>
          <div className="fields">
            <TextField
              label="Loop (tool calls)"
              name="toolCalls"
              type="number"
              min={1}
              required
              defaultValue={loop.toolCalls}
            />
            <MoneyField label="Loop ($)" name="loopUsd" amount={loop.usd} />
            <TextField
              label="Loop (tokens)"
              name="loopTokens"
              inputMode="numeric"
              defaultValue={loop.tokens ?? ''}
            />
          </div>
        </>
      )}
    </EditButton>
  );
}
