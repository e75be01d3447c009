import { isDeepStrictEqual } from 'node:util';
import type { Agent } from '@company-agents/shared/contract/agents';
import { readAdapterConfig, readAdapterType, theirAdapterType } from '../format/adapters.ts';
import { AGENT_FIELDS, TEAM_FIELDS } from '../format/fields.ts';
import { teamOfEach } from '../format/teams.ts';
import { dictOf, getAt, listOf, setAt, textOf } from '../format/yaml.ts';
import type { Draft } from './draft.ts';
import { scrubAgent } from './scrub.ts';
import type { Selection } from './select.ts';

export const withId = <Each extends Draft>(drafts: Each[], ...ids: (string | null | undefined)[]): Each[] =>
  drafts.filter(({ record }) => ids.includes(record.id));

/** The exported records that a document's `includes` resolved to. */
export const includedBy = (draft: Draft, all: Draft[]): Draft[] =>
  withId(all, ...listOf(draft.front.includes).map((entry) => draft.linkOf('includes', entry)));

export function writeOrg({ teams, agents, skills }: Selection, all: Draft[], warnings: string[]): void {
  const rosters = teams.map((team) => {
    const { id, managerAgentId, paysForTeamIds } = team.record;
    const [manager] = withId(agents, managerAgentId);
    // An agent that a package listed in two teams stays in both until it is moved.
    const moved = agents.filter(
      ({ record, origin }) => record.teamId !== id && record.teamId !== origin?.given?.teamId,
    );
    const listed = includedBy(team, all).filter((draft) => !moved.some((agent) => agent === draft));
    const members = agents.filter(
      (agent) => listed.includes(agent) || (agent.record.teamId === id && agent !== manager),
    );
    team.writeFields(TEAM_FIELDS);
    team.writeReferences('manager', manager ? [manager] : [], 'one', 'path');
    team.writeReferences('includes', [...new Set([...listed, ...members])], 'list', 'path');
    const paidFor = withId(teams, ...paysForTeamIds).map(({ slug }) => slug);
    setAt(team.own, 'paysFor', paidFor.length ? paidFor : undefined);
    return { team, members, manager };
  });
  const impliedTeam = teamOfEach(rosters);

  for (const agent of agents) {
    const { id, reportsTo, teamId, runtimeConfig } = agent.record;
    const [team] = withId(teams, teamId);
    const rostered = rosters.find((roster) => roster.team === impliedTeam.get(agent));
    setAt(agent.own, 'team', team === rostered?.team ? undefined : (team?.slug ?? null));
    writeAdapter(agent, warnings);
    agent.writeReferences('reportsTo', withId(agents, reportsTo), 'one');
    // Otherwise it would be given its team's manager.
    if (rostered?.manager && rostered.manager !== agent) agent.front.reportsTo ??= null;
    agent.writeReferences(
      'skills',
      skills.filter(({ record }) => record.agentIds.includes(id)),
      'list',
    );
    if (runtimeConfig.schedule.enabled) setAt(agent.paperclip, 'runtime.heartbeat.enabled', true);
  }
}

function writeAdapter(agent: Draft<Agent>, warnings: string[]): void {
  const { record, paperclip, origin } = agent;
  const stated = readAdapterType(agent);
  const published = dictOf(readAdapterConfig(agent, 'process').env);
  // A default adapter that this machine chose for an agent is not exported.
  const chosen = record.adapterType !== (stated ?? origin?.given?.adapterType);
  if (chosen) paperclip.adapter = { type: theirAdapterType(record.adapterType) };
  const foreign = !chosen && !stated && getAt(paperclip, 'adapter.type');
  const model = record.model ?? (foreign ? getAt(paperclip, 'adapter.config.model') : null);
  if (!model && !/^inherit$/i.test(textOf(agent.front.model))) delete agent.front.model;
  agent.writeFields(AGENT_FIELDS, { ...record, model });

  const implied = foreign ? {} : readAdapterConfig(agent, record.adapterType);
  for (const key of Object.keys({ ...implied, ...record.adapterConfig })) {
    const value = structuredClone(record.adapterConfig[key]);
    if (!isDeepStrictEqual(implied[key], value)) setAt(paperclip, `adapter.config.${key}`, value);
  }
  const removed = scrubAgent(paperclip, published);
  if (removed.length)
    warnings.push(`${agent.slug}: left out as a secret or a path of this machine: ${removed.join(', ')}.`);
}
