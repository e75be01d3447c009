import { isDeepStrictEqual } from 'node:util';
import type { Agent } from '@company-agents/shared/contract/agents';
import { type ChangeSet, isCeo } from '@company-agents/shared/contract/imports';
import type { Team } from '@company-agents/shared/contract/teams';
import { CLAUDE_CODE } from '../../adapters/clis/runtimes.ts';
import { noLooserThan } from '../../adapters/policy.ts';
import { UserError } from '../../base/errors.ts';
import { pickByName } from '../../base/pick-by-name.ts';
import { readAdapterConfig, readAdapterType } from '../format/adapters.ts';
import { AGENT_FIELDS, readFields, TEAM_FIELDS } from '../format/fields.ts';
import type { Item } from '../format/package.ts';
import { isForClaude } from '../format/subagents.ts';
import { teamOfEach } from '../format/teams.ts';
import { type Dict, dictOf, getAt, textOf, textsOf } from '../format/yaml.ts';
import { keptUnlessStated, naming, type Placed, type Plan, topDown } from './plan.ts';
import { warnOfPowers } from './warnings.ts';

type NewAgent = ChangeSet['agents'][number];

export function planTeams(plan: Plan): ChangeSet['teams'] {
  return plan.written('team').map((item) => {
    const { doc } = item;
    const current = item.current as Team | undefined;
    const fields = readFields(TEAM_FIELDS, doc, plan.warnings, current);
    const [manager] = plan.link(item, 'manager', 'agent');
    const managerAgentId = manager ?? keptUnlessStated(item, 'manager', current?.managerAgentId);
    const paysFor = textsOf(doc.own.paysFor).flatMap(
      (slug) => plan.resolve(doc, 'paysFor', 'team', slug) ?? [],
    );
    const paysForTeamIds = plan.given.ceo ? [] : doc.own.paysFor ? paysFor : (current?.paysForTeamIds ?? []);
    item.detail = fields.description;
    return {
      ...fields,
      ...naming(item),
      managerAgentId,
      paysForTeamIds,
      metadata: plan.metadata(doc, fields.metadata),
    };
  });
}

export function planAgents(plan: Plan): NewAgent[] {
  const { ordered, teamOf, managerOf } = orgChart(plan);
  const { request, existing, ceo } = plan.given;
  const top = request.reportsTo ? pickByName(existing?.agent ?? [], request.reportsTo, 'agent').id : ceo?.id;

  const agents = ordered.flatMap((doc) => {
    const item = plan.placed(doc);
    if (!item || item.action === 'skip') return [];
    const current = item.current as Agent | undefined;
    const fields = readFields(AGENT_FIELDS, doc, plan.warnings, current);

    let [reportsTo] = plan.link(item, 'reportsTo', 'agent');
    for (let above = managerOf.get(doc); above && !reportsTo; above = managerOf.get(above))
      reportsTo = plan.placed(above)?.id;
    const team =
      'team' in doc.own
        ? plan.resolve(doc, 'team', 'team', textOf(doc.own.team))
        : plan.placed(teamOf.get(doc))?.id;
    const teamId = team ?? current?.teamId ?? null;
    const held =
      existing?.skill.filter(({ agentIds }) => agentIds.includes(item.id)).map(({ id }) => id) ?? [];
    const skillIds = 'skills' in doc.front ? [...new Set(plan.link(item, 'skills', 'skill'))] : held;
    const adapter = adapterFor(plan, item, fields.model);
    const agent = {
      ...fields,
      ...naming(item),
      ...adapter,
      placement: { ...fields.placement, runnerId: current?.placement.runnerId ?? null },
      reportsTo: reportsTo ?? top ?? keptUnlessStated(item, 'reportsTo', current?.reportsTo),
      teamId,
      skillIds,
      metadata: plan.metadata(doc, fields.metadata, { given: { adapterType: adapter.adapterType, teamId } }),
    };
    item.detail = [agent.title, agent.adapterType, agent.model].filter(Boolean).join(', ');
    return [ceo ? restrained(agent, ceo) : agent];
  });
  warnOfPowers(plan, agents);
  return agents;
}

function orgChart({ pkg, find }: Plan) {
  const agents = pkg.docs.filter(({ kind }) => kind === 'agent');
  const teams = pkg.docs
    .filter(({ kind }) => kind === 'team')
    .sort((a, b) => (a.slug < b.slug ? -1 : 1))
    .map((team) => ({
      team,
      members: [
        ...textsOf(team.front.includes).flatMap((entry) => find(team, 'agent', entry) ?? []),
        ...agents.filter(({ parent }) => parent === team),
      ],
      manager: textsOf(team.front.manager).map((entry) => find(team, 'agent', entry))[0],
    }));
  const managerOf = new Map(
    agents.map((doc) => [doc, textsOf(doc.front.reportsTo).map((entry) => find(doc, 'agent', entry))[0]]),
  );
  const sort = () =>
    topDown(
      agents,
      (doc) => managerOf.get(doc),
      (cycle) =>
        new UserError(`The package has a reporting cycle: ${cycle.map(({ slug }) => slug).join(' → ')}.`),
    );
  sort();

  // A team is a subtree, so a member with no manager reports to the team's, unless it is above that manager.
  const teamOf = teamOfEach(teams);
  for (const doc of agents.filter(({ front }) => !('reportsTo' in front))) {
    const manager = teams.find(({ team }) => team === teamOf.get(doc))?.manager;
    let above: Item | undefined = manager;
    while (above && above !== doc) above = managerOf.get(above);
    if (!above) managerOf.set(doc, manager);
  }
  return { ordered: sort(), teamOf, managerOf };
}

function adapterFor({ given, warnings }: Plan, { doc, current }: Placed, model: string | null) {
  const before = current as Agent | undefined;
  const written = readAdapterType(doc, warnings);
  const stated = written ?? (isForClaude(doc) && !before ? CLAUDE_CODE.name : undefined);
  const adapterType = given.request.adapterType ?? stated ?? before?.adapterType ?? given.defaultAdapter;
  if (!stated && before?.adapterType === adapterType)
    return { adapterType, adapterConfig: before.adapterConfig, model };
  // A model and settings that were chosen for one runtime mean nothing to another.
  const meantFor = stated ?? (getAt(doc.paperclip, 'adapter.type') ? undefined : adapterType);
  if (meantFor !== adapterType) {
    const lost = Object.keys({ ...dictOf(getAt(doc.paperclip, 'adapter.config')), ...(model && { model }) });
    if (lost.length)
      warnings.push(
        `Adapter settings that were written for another adapter than ${adapterType} are not applied: ${lost.join(', ')}.`,
      );
    return { adapterType, adapterConfig: {}, model: null };
  }
  const kept = before?.adapterType === adapterType ? before.adapterConfig : {};
  return { adapterType, adapterConfig: overlay(kept, readAdapterConfig(doc, adapterType, warnings)), model };
}

/** An export leaves out secret variables and headers. They are kept, unless they would go somewhere new. */
function overlay(kept: Dict, stated: Dict): Dict {
  const { env, headers, ...rest } = kept;
  const config: Dict = { ...rest, ...stated };
  if (['url', 'command', 'args'].some((key) => !isDeepStrictEqual(config[key], kept[key]))) return config;
  for (const [key, values] of Object.entries({ env, headers }))
    if (values) config[key] = { ...dictOf(values), ...dictOf(stated[key]) };
  return config;
}

/** An agent that the CEO imports inherits the CEO's restrictions, and gets no permissions of its own. */
function restrained(agent: NewAgent, ceo: Agent): NewAgent {
  return {
    ...agent,
    role: isCeo(agent) ? 'general' : agent.role,
    teamId: ceo.teamId ?? agent.teamId,
    policy: ceo.policy,
    adapterConfig: noLooserThan(ceo.adapterConfig, agent.adapterConfig),
    placement: ceo.placement,
    permissions: { canHireDirect: false, canSetSubordinateBudgets: false, canAccessCompanySecrets: false },
    taskBudgetUsd: null,
    taskBudgetTokens: null,
    loopBudget: null,
  };
}
