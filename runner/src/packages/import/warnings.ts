import type { Agent } from '@company-agents/shared/contract/agents';
import type { ChangeSet } from '@company-agents/shared/contract/imports';
import { needsTrust } from '@company-agents/shared/contract/trust';
import { getAt } from '../format/yaml.ts';
import type { Plan } from './plan.ts';

type NewAgent = ChangeSet['agents'][number];

/** Warns of what imported agents may do, and of what they request but will not get. */
export function warnOfPowers(plan: Plan, agents: NewAgent[]): void {
  const docs = new Map(plan.items.map(({ id, doc }) => [id, doc]));
  const warn = (holds: (agent: NewAgent) => unknown, message: string) => {
    const slugs = agents.filter(holds).map(({ slug }) => slug);
    if (slugs.length) plan.warnings.push(`${message}: ${slugs.join(', ')}.`);
  };
  warn(({ permissions }) => permissions.canHireDirect, 'These agents may hire without asking');
  warn(
    ({ permissions }) => permissions.canSetSubordinateBudgets,
    "These agents may set their reports' budgets",
  );
  warn(
    ({ permissions }) => permissions.canAccessCompanySecrets,
    "These agents may read the company's secrets",
  );
  warn(
    ({ policy }) => policy.integrations?.length || policy.services?.length,
    'These agents are granted integrations or services of the machines that run them',
  );
  warn(
    ({ adapterType, adapterConfig }) =>
      needsTrust(adapterType) && (adapterConfig.command || adapterConfig.url),
    'These agents bring a command or an address, and do not run until you approve it with `agent trust`',
  );
  warn(
    ({ adapterType, adapterConfig }) => adapterType === 'process' && !adapterConfig.command,
    'These agents have the process adapter but no command, so they cannot run yet',
  );
  warn(
    ({ id }) => getAt(docs.get(id), 'paperclip.runtime.heartbeat.enabled'),
    'These agents ask for a timer heartbeat, which is left off',
  );
  warn(
    ({ id }) => getAt(docs.get(id), 'paperclip.runtime.heartbeat.wakeOnDemand') === false,
    'These agents ask not to be woken on demand, but any task or mention wakes an agent that is not paused',
  );
  const before = new Map(plan.items.map(({ id, current }) => [id, (current as Agent | undefined)?.policy]));
  warn(
    ({ id, policy }) => isLooser(policy, before.get(id)),
    'These agents lose approvals or tool limits that they have now',
  );
}

function isLooser(policy: Agent['policy'], before: Agent['policy'] | undefined): boolean {
  if (!before) return false;
  const lacks = (list: string[], entries: string[]) => entries.some((entry) => !list.includes(entry));
  const allowsMore = before.allowTools !== null && lacks(before.allowTools, policy.allowTools ?? ['*']);
  const moreModels = before.models && lacks(before.models, policy.models ?? ['*']);
  return (
    allowsMore ||
    moreModels ||
    lacks(policy.approvals, before.approvals) ||
    lacks(policy.denyTools, before.denyTools)
  );
}
