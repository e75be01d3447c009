import { z } from 'zod';
import { type Author, id, identifier, slug } from './common.ts';

const list = <Item extends z.ZodType>(item: Item) => z.array(item).max(200).optional();

const creator = z.union(
  [id, z.enum(['agents', 'system'])],
  'must be a member\'s id, "agents" or "system". To see the ids, run: company-agents member list',
);

/** A list that is left out allows everything, and an empty one nothing. */
const lists = { agents: list(slug), members: list(creator), adapters: list(identifier) };

/** `accept` in `config.json`: the work that a machine's owner lets it take. */
export const acceptConfig = z.strictObject({
  companies: list(
    z.uuid("must be a company's id. To see the ids, run: company-agents company list --json").toLowerCase(),
  ).describe('Company ids.'),
  agents: lists.agents.describe('Agent slugs or ids.'),
  members: lists.members.describe(
    'The ids of the members whose words may be in a task. `agents` allows tasks that agents made, and `system` all the rest.',
  ),
  adapters: lists.adapters.describe('Adapter names.'),
});

/** The same, as told to one company, which learns nothing of the others. */
export const acceptance = z.object({ company: z.boolean().default(true), ...lists });
export type Acceptance = z.output<typeof acceptance>;

export function acceptanceFor(
  { companies, ...rest }: z.output<typeof acceptConfig>,
  companyId: string,
): Acceptance {
  return { company: companies?.includes(companyId) ?? true, ...rest };
}

interface Work {
  agent: { id: string; slug: string; adapterType: string };
  createdBy: Author;
  /** The other members whose words are in it. */
  contributorIds: string[];
}

/**
 * What a machine does not accept about a piece of work, if anything. The control plane routes by this
 * and the machine checks each grant by it, so the two cannot disagree.
 */
export function objection(
  accepts: Acceptance,
  { agent, createdBy, contributorIds }: Work,
): string | undefined {
  const allows = (allowed: string[] | undefined, ...names: string[]) =>
    !allowed || names.some((name) => allowed.some((each) => each.toLowerCase() === name.toLowerCase()));
  if (!accepts.company) return 'work for this company';
  if (!allows(accepts.adapters, agent.adapterType)) return `the adapter "${agent.adapterType}"`;
  if (!allows(accepts.agents, agent.id, agent.slug)) return `the agent ${agent.slug}`;
  const stranger = contributorIds.find((each) => !allows(accepts.members, each));
  if (stranger) return `text written by member ${stranger}`;
  if (createdBy.type === 'member')
    return allows(accepts.members, createdBy.id ?? '') ? undefined : `tasks made by member ${createdBy.id}`;
  if (createdBy.type === 'agent')
    return allows(accepts.members, 'agents') ? undefined : 'tasks made by agents';
  return allows(accepts.members, 'system') ? undefined : 'tasks made by the system';
}
