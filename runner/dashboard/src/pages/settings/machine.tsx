import type { Rates, Settings } from '@company-agents/shared/contract/settings';
import { changesTo } from '../../api/changes-to.ts';
import { useCall, useGet } from '../../api/queries.ts';
import { Action, FormButton } from '../../ui/actions.tsx';
import { MoneyField, TextField } from '../../ui/fields.tsx';
import { Form, type Values } from '../../ui/form.tsx';
import { exactUsd, plural } from '../../ui/format.ts';
import { Section } from '../../ui/layout.tsx';
import { Loaded, Nothing } from '../../ui/states.tsx';
import { Table } from '../../ui/table.tsx';
import { toast } from '../../ui/toasts.tsx';

const RETENTION: Record<keyof Settings['retention'], string> = {
  failedDays: 'Failed workspaces (days)',
  logDays: 'Logs (days)',
  savedWorkDays: 'Saved work (days)',
  maxStoredMb: 'Logs and work (MiB)',
};

export function MachineSettings() {
  return (
    <Loaded query={useGet('settings.get', {})}>
      {(settings) => (
        <>
          <Storage settings={settings} />
          <Retention settings={settings} />
          <Prices settings={settings} />
          <p className="muted small">
            Storage, retention and prices are this machine's own, and are kept in{' '}
            <code>{settings.configPath}</code>.
          </p>
        </>
      )}
    </Loaded>
  );
}

function Storage({ settings }: { settings: Settings }) {
  const call = useCall();
  const hint = (name: string) =>
    settings.overridden.includes(name) &&
    'This machine was started with a flag that overrides this until it stops.';
  const save = (values: Values) =>
    call('settings.update', {
      body: changesTo(settings, {
        runsDir: values.optional('runsDir'),
        maxRuns: values.number('maxRuns') ?? undefined,
      }),
    });
  return (
    <Section title="Storage" note="This machine">
      <div className="card padded">
        <Form submit="Save storage" done="Saved." onSubmit={save}>
          <TextField
            label="Folder for new workspaces"
            name="runsDir"
            defaultValue={settings.runsDir ?? ''}
            placeholder={settings.defaultRunsDir}
            hint={hint('runsDir')}
          />
          <TextField
            label="Runs at once"
            name="maxRuns"
            type="number"
            min={0}
            required
            defaultValue={settings.maxRuns}
            hint={hint('maxRuns')}
          />
        </Form>
      </div>
    </Section>
  );
}

function Retention({ settings: { retention } }: { settings: Settings }) {
  const call = useCall();
  const names = Object.keys(RETENTION) as (keyof typeof RETENTION)[];
  const save = (values: Values) =>
    call('settings.update', {
      body: {
        retention: changesTo(retention, Object.fromEntries(names.map((name) => [name, values.number(name)]))),
      },
    });
  async function prune() {
    const gone = await call('workspaces.prune', {});
    toast(
      `Removed ${plural(gone.workspaces, 'workspace')}, ${plural(gone.logs, 'log')} and the saved work of ${plural(gone.savedWork, 'run')}.`,
    );
  }
  return (
    <Section
      title="Retention"
      note="How long this machine keeps things"
      actions={<Action label="Clean up now" look="quiet" run={prune} />}
    >
      <div className="card padded">
        <Form submit="Save retention" done="Saved." onSubmit={save}>
          <div className="fields">
            {names.map((name) => (
              <TextField
                key={name}
                label={RETENTION[name]}
                name={name}
                type="number"
                min={0}
                step="any"
                required
                defaultValue={retention[name]}
              />
            ))}
          </div>
        </Form>
      </div>
    </Section>
  );
}

function Prices({ settings: { prices } }: { settings: Settings }) {
  const call = useCall();
  const rows = Object.entries(prices).map(([model, rates]) => ({ id: model, ...rates }));
  return (
    <Section title="Prices" note="Dollars per million tokens" actions={<PriceButton />}>
      {rows.length ? (
        <Table
          rows={rows}
          columns={[
            { head: 'Model', look: 'fill', cell: ({ id }) => id },
            { head: 'Input', look: 'end', cell: ({ input }) => exactUsd(input) },
            { head: 'Output', look: 'end', cell: ({ output }) => exactUsd(output) },
            {
              head: 'Cache read',
              look: 'end desktop',
              cell: ({ input, cacheRead = input }) => exactUsd(cacheRead),
            },
            {
              head: 'Cache write',
              look: 'end desktop',
              cell: ({ input, cacheWrite = input }) => exactUsd(cacheWrite),
            },
            {
              cell: (row) => (
                <>
                  <PriceButton price={row} />
                  <Action
                    label="Remove"
                    look="quiet"
                    run={() => call('settings.update', { body: { prices: { [row.id]: null } } })}
                  />
                </>
              ),
            },
          ]}
        />
      ) : (
        <Nothing>
          Models are charged at their list prices. Add one that is unknown, or for which you pay another
          price.
        </Nothing>
      )}
    </Section>
  );
}

function PriceButton({ price }: { price?: Rates & { id: string } }) {
  const call = useCall();
  function save(values: Values) {
    const rates = {
      input: values.usd('input') ?? 0,
      output: values.usd('output') ?? 0,
      cacheRead: values.usd('cacheRead') ?? undefined,
      cacheWrite: values.usd('cacheWrite') ?? undefined,
    };
    return call('settings.update', { body: { prices: { [values.text('model').trim()]: rates } } });
  }
  return (
    <FormButton
      label={price ? 'Edit' : 'Add a price'}
      icon={price ? undefined : 'plus'}
      look="quiet"
      title="Dollars per million tokens"
      submit="Save price"
      onSubmit={save}
    >
      <TextField
        label="Model"
        name="model"
        required
        readOnly={Boolean(price)}
        defaultValue={price?.id}
        placeholder="model or provider/model"
      />
      <div className="fields">
        <MoneyField label="Input" name="input" required amount={price?.input} />
        <MoneyField label="Output" name="output" required amount={price?.output} />
      </div>
      <div className="fields">
        <MoneyField label="Cache read" name="cacheRead" amount={price?.cacheRead} placeholder="As input" />
        <MoneyField label="Cache write" name="cacheWrite" amount={price?.cacheWrite} placeholder="As input" />
      </div>
    </FormButton>
  );
}
