import type { Runner } from '@company-agents/shared/contract/runners';
import { Link } from 'wouter';
import { useMachine, useRunners } from '../api/org.ts';
import { Icon } from '../ui/icon.tsx';
import { Facts, Page } from '../ui/layout.tsx';
import { Empty, Loaded } from '../ui/states.tsx';
import { Badge, Status } from '../ui/status.tsx';
import { Time } from '../ui/time.tsx';

export function MachinesPage() {
  const runners = useRunners();
  const machine = useMachine().data;
  return (
    <Page title="Machines">
      <Loaded query={runners} empty={<Empty icon="machine" title="No machine has connected" />}>
        {(all) => (
          <ul className="tiles">
            {all.map((runner) => (
              <Machine key={runner.id} runner={runner} local={runner.id === machine?.id} />
            ))}
          </ul>
        )}
      </Loaded>
      {machine && (
        <p className="muted">
          {machine.controlPlane.embedded ? (
            <Alone />
          ) : (
            <>
              The control plane is at {machine.controlPlane.url}. Another machine joins with an invite, from{' '}
              <Link className="link" href="/members">
                Members
              </Link>
              .
            </>
          )}
        </p>
      )}
    </Page>
  );
}

/** Why no other machine can join an embedded control plane. */
export const Alone = () => (
  <>
    The control plane runs on this machine, so nothing leaves it and nobody else can join. To move to one that
    a team shares, run <code>company-agents share</code>.
  </>
);

function Machine({ runner, local }: { runner: Runner; local: boolean }) {
  const { name, online, draining, adapters, labels, resting } = runner;
  const badges = (names: string[]) =>
    names.length > 0 && (
      <span className="line wrap">
        {names.map((each) => (
          <Badge key={each}>{each}</Badge>
        ))}
      </span>
    );
  return (
    <li className="card padded stack">
      <div className="line">
        <Icon name="machine" tone="plain" />
        <h2 className="grow clip">
          {name} {local && <Badge>This one</Badge>}
        </h2>
        <Status status={!online ? 'offline' : draining ? 'draining' : 'online'} />
      </div>
      <Facts
        facts={{
          Running: `${runner.activeRuns} of ${runner.slots}`,
          Runtimes: badges(adapters),
          Labels: badges(labels),
          'Rate limited':
            resting.length > 0 &&
            resting.map(({ provider, until }) => (
              <p key={provider}>
                {provider}, back <Time at={until} />
              </p>
            )),
          Version: runner.version,
          'Last seen': !online && <Time at={runner.lastSeenAt} />,
        }}
      />
    </li>
  );
}
