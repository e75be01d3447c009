import type { Agent } from '@company-agents/shared/contract/agents';
import { useState } from 'react';
import { Link } from 'wouter';
import { byId, useAgentStatus } from '../../api/org.ts';
import { Icon } from '../../ui/icon.tsx';
import { lookOf, statusName } from '../../ui/status.tsx';
import { Avatar, jobOf } from '../names/names.tsx';

/** A company larger than this starts with only its top two levels unfolded. */
const SMALL_COMPANY = 24;

interface Node {
  agent: Agent;
  reports: Node[];
  /** Everyone below, at any depth. */
  below: Agent[];
}

function treeOf(agents: Agent[]): Node[] {
  const known = byId(agents);
  const byManager = Map.groupBy(agents, ({ reportsTo }) =>
    reportsTo && known.has(reportsTo) ? reportsTo : null,
  );
  const under = (managerId: string | null): Node[] =>
    (byManager.get(managerId) ?? []).map((agent) => {
      const reports = under(agent.id);
      return { agent, reports, below: reports.flatMap((node) => [node.agent, ...node.below]) };
    });
  return under(null);
}

/** The tree grows down the page and only its depth takes width, so any number of agents stays legible. */
export function OrgChart({ agents, fits }: { agents: Agent[]; fits?(agent: Agent): boolean }) {
  const statusOf = useAgentStatus();
  const [chosen, setChosen] = useState<Record<string, boolean>>({});
  const [all, setAll] = useState<boolean>();
  const unfoldAll = (open: boolean) => {
    setChosen({});
    setAll(open);
  };

  function branch(nodes: Node[], depth: number) {
    const shown = fits ? nodes.filter(({ agent, below }) => fits(agent) || below.some(fits)) : nodes;
    if (!shown.length) return null;
    return (
      <ul className={depth ? 'org-branch' : 'org-roots'}>
        {shown.map(({ agent, reports, below }) => {
          const open =
            Boolean(fits) || (chosen[agent.id] ?? all ?? (depth === 0 || agents.length <= SMALL_COMPANY));
          const status = statusOf(agent);
          const working = open ? 0 : below.filter((each) => statusOf(each) === 'running').length;
          return (
            <li key={agent.id} className="org-node">
              <div className="org-card" data-found={fits?.(agent)}>
                <Link href={`/agents/${agent.id}`} className="line grow" title={agent.name}>
                  <Avatar id={agent.id} name={agent.name} />
                  <span className="grow">
                    <strong className="clip">{agent.name}</strong>
                    <span className="clip muted small">
                      {status !== 'idle' && (
                        <span className="toned" data-tone={lookOf(status).tone}>
                          {statusName(status)}
                          {jobOf(agent) && ' · '}
                        </span>
                      )}
                      {jobOf(agent)}
                    </span>
                  </span>
                </Link>
                {reports.length > 0 && (
                  <button
                    type="button"
                    className="button quiet org-toggle"
                    aria-expanded={open}
                    aria-label={`${below.length} under ${agent.name}`}
                    title={working ? `${working} of them working` : undefined}
                    onClick={() => setChosen({ ...chosen, [agent.id]: !open })}
                  >
                    {working > 0 && <span className="dot pulse" data-tone="info" />}
                    {below.length}
                    <Icon name={open ? 'down' : 'right'} size={12} />
                  </button>
                )}
              </div>
              {open && branch(reports, depth + 1)}
            </li>
          );
        })}
      </ul>
    );
  }

  return (
    <div className="card org">
      {!fits && agents.some(({ reportsTo }) => reportsTo) && (
        <div className="line org-tools">
          <button type="button" className="button" onClick={() => unfoldAll(true)}>
            Unfold all
          </button>
          <button type="button" className="button" onClick={() => unfoldAll(false)}>
            Fold all
          </button>
        </div>
      )}
      {branch(treeOf(agents), 0)}
    </div>
  );
}
