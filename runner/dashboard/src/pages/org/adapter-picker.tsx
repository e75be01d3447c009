import type { AdapterInfo } from '@company-agents/shared/contract/adapters';
import { useState } from 'react';
import { useGet } from '../../api/queries.ts';
import { Loaded } from '../../ui/states.tsx';
import { Badge } from '../../ui/status.tsx';

const CONFIGURED_PER_AGENT = ['process', 'http'];

const isAvailable = ({ machines }: AdapterInfo) => machines.some(({ online }) => online);

/** Those that can run now come first: real runtimes, the example, then those that need configuring. */
const rank = (adapter: AdapterInfo) =>
  !isAvailable(adapter)
    ? 3
    : CONFIGURED_PER_AGENT.includes(adapter.name)
      ? 2
      : adapter.name === 'example'
        ? 1
        : 0;

export function AdapterPicker({ current }: { current?: string }) {
  const adapters = useGet('adapters.list', {});
  const [picked, setPicked] = useState(current);
  return (
    <fieldset className="field">
      <legend className="field-label">Runtime</legend>
      <Loaded query={adapters}>
        {(all) => {
          const sorted = all.toSorted((a, b) => rank(a) - rank(b));
          const chosen = picked ?? sorted[0]?.name;
          return (
            <div className="card rows adapters">
              {sorted.map((adapter) => (
                <label key={adapter.name} className="choice">
                  <input
                    type="radio"
                    name="adapterType"
                    value={adapter.name}
                    checked={adapter.name === chosen}
                    onChange={() => setPicked(adapter.name)}
                  />
                  <span className="item-text">
                    <span className="line">
                      <strong className="grow clip">{adapter.title}</strong>
                      <Machines adapter={adapter} />
                    </span>
                    {adapter.name === chosen && <About adapter={adapter} />}
                  </span>
                </label>
              ))}
            </div>
          );
        }}
      </Loaded>
    </fieldset>
  );
}

function Machines({ adapter }: { adapter: AdapterInfo }) {
  const [first, ...others] = adapter.machines.toSorted((a, b) => Number(b.online) - Number(a.online));
  if (!first) return <Badge>On no machine</Badge>;
  return (
    <Badge tone={first.online ? 'good' : 'warn'}>
      On {others.length ? `${others.length + 1} machines` : first.name}
      {!first.online && ', offline'}
    </Badge>
  );
}

/** What it needs is said only while that is missing. */
function About({ adapter }: { adapter: AdapterInfo }) {
  const { name, prerequisites, problems, caveats, machines, defaultModel } = adapter;
  const where = machines.map(({ name, online }) => (online ? name : `${name} (offline)`)).join(', ');
  const missing = isAvailable(adapter) ? [] : problems;
  const unknown = CONFIGURED_PER_AGENT.includes(name) || (!machines.length && !problems.length);
  const lines = [
    ...(unknown ? prerequisites : []).map((text) => ['plain', `Needs: ${text}`]),
    ...missing.map((text) => ['warn', `On this machine: ${text}`]),
    ...caveats.map((text) => ['plain', text]),
    ...(defaultModel ? [['plain', `Default model: ${defaultModel}`]] : []),
    machines.length
      ? ['plain', `Machines: ${where}`]
      : ['warn', 'Its tasks will wait until a machine has it.'],
  ];
  return lines.map(([tone, text]) => (
    <span key={text} className="toned small" data-tone={tone}>
      {text}
    </span>
  ));
}
