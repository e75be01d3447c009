import type { Agent } from '@company-agents/shared/contract/agents';
import { employed, useAgentStatus, useAgents } from '../../api/org.ts';
import { Button } from '../../ui/actions.tsx';
import { Search, Segments } from '../../ui/fields.tsx';
import { matches, plural } from '../../ui/format.ts';
import { Page } from '../../ui/layout.tsx';
import { overlay } from '../../ui/overlay.ts';
import { useParam } from '../../ui/params.ts';
import { Empty, Loaded } from '../../ui/states.tsx';
import { Status } from '../../ui/status.tsx';
import { Table } from '../../ui/table.tsx';
import { AgentName, jobOf } from '../names/names.tsx';
import { SubjectName } from '../names/subject-name.tsx';
import { OrgChart } from './chart.tsx';
import { NewTeam, Teams } from './teams.tsx';

const VIEWS = { chart: 'Chart', list: 'List', teams: 'Teams' };

export function OrgPage() {
  const agents = useAgents();
  const [view, setView] = useParam<keyof typeof VIEWS>('view', 'chart', VIEWS);
  const [search, setSearch] = useParam('q', '');
  const fits = (agent: Agent) => matches(search, agent.name, agent.role, agent.title, agent.adapterType);
  const hire = (look?: 'primary') => (
    <Button
      label="Hire"
      icon="plus"
      look={look}
      needs="agents.create"
      onClick={() => overlay.set({ is: 'hire' })}
    />
  );
  const empty = (
    <Empty icon="org" title="Nobody works here yet" action={hire()}>
      An agent is a runtime, such as Claude Code, with a role, instructions and a budget.
    </Empty>
  );
  return (
    <Page title="Agents" width="wide" actions={view === 'teams' ? <NewTeam /> : hire('primary')}>
      <div className="line wrap">
        <Segments label="View" value={view} onChange={setView} options={VIEWS} />
        {view !== 'teams' && <Search label="Search agents" value={search} onChange={setSearch} />}
        {agents.data && <span className="muted small">{plural(employed(agents.data).length, 'agent')}</span>}
      </div>
      <div className="stack page-end">
        {view === 'teams' ? (
          <Teams />
        ) : (
          <Loaded query={agents} empty={empty}>
            {(all) => {
              const shown = view === 'chart' ? employed(all) : all;
              if (!shown.some(fits)) return search ? <Empty icon="search" title="No agent matches" /> : empty;
              return view === 'chart' ? (
                <OrgChart agents={shown} fits={search.trim() ? fits : undefined} />
              ) : (
                <List agents={shown.filter(fits)} />
              );
            }}
          </Loaded>
        )}
      </div>
    </Page>
  );
}

function List({ agents }: { agents: Agent[] }) {
  const statusOf = useAgentStatus();
  return (
    <Table
      rows={agents}
      columns={[
        { head: 'Agent', cell: ({ id }) => <AgentName id={id} /> },
        { head: 'Role', look: 'fill desktop', cell: jobOf },
        {
          head: 'Team',
          look: 'desktop',
          cell: ({ teamId }) => teamId && <SubjectName kind="team" id={teamId} />,
        },
        {
          head: 'Reports to',
          look: 'desktop',
          cell: ({ reportsTo }) => reportsTo && <AgentName id={reportsTo} />,
        },
        {
          head: 'Runtime',
          look: 'desktop',
          cell: ({ adapterType }) => <span className="muted">{adapterType}</span>,
        },
        { head: 'Status', cell: (agent) => <Status status={statusOf(agent)} /> },
      ]}
    />
  );
}
