import { objection } from '@company-agents/shared/contract/acceptance';
import { providerOf } from '@company-agents/shared/contract/adapters';
import { hasLabel, policyMark } from '@company-agents/shared/contract/runners';
import { needsTrust } from '@company-agents/shared/contract/trust';
import type { Decline } from '@company-agents/shared/contract/work';
import { DECLINES } from '@company-agents/shared/contract/work';
import type { Context } from '../kernel/context.ts';
import { findRunner } from '../store/runners.ts';
import type { RunnerRow } from '../store/tables/leases.ts';
import type { AgentRow } from '../store/tables/org.ts';
import type { TaskRow } from '../store/tables/tasks.ts';
import { wouldDropAttachments } from './attachments.ts';
import type { CapacitySnapshot } from './capacity.ts';
import { stepHasSetup } from './steps.ts';
import type { WaitCode, WaitReason } from './wait-reasons.ts';

export interface Requirement {
  code: WaitCode;
  meets: (runner: RunnerRow) => boolean;
  /** Said when no machine that met the earlier requirements meets this one. */
  lacking: (tried: RunnerRow[]) => string;
}

const DECLINED: Record<Decline, (machines: string, task: number) => string> = {
  repository_unreachable: (machines, task) =>
    `Its repository cannot be reached from ${machines}. Mend the address or the credentials, then run: company-agents task retry ${task}`,
  repository_not_served: (machines) =>
    `Its repository is not one that ${machines} may work on. A machine's owner sets that under "allowedRepositories" in its config.json.`,
  untrusted_work: (machines, task) =>
    `Its set-up or check command is not approved on ${machines}. On a machine that should run it: company-agents task trust ${task}`,
  forge_token: (machines, task) =>
    `No pull request can be opened from ${machines}, for want of a GitHub token that works. The branch is kept. Add one there with: company-agents secret set GH_TOKEN, then run: company-agents task retry ${task}`,
  forge_unreachable: (machines, task) =>
    `GitHub does not answer ${machines}, or limits their rate. The branch is kept, and this is tried again for about three hours. To try now, run: company-agents task retry ${task}`,
  brief_too_new: (machines) =>
    `Its brief did not open on ${machines}. Release 0.1.0 cannot read newer settings, such as an agent's allowed models. Upgrade company-agents there, or connect a newer machine.`,
};

export const pinOf = (task: TaskRow, agent: AgentRow) =>
  task.workPlan?.machineId ?? task.placement.runnerId ?? agent.placement.runnerId;

export const takesWork = ({ offer }: RunnerRow): boolean =>
  offer.slots > 0 || offer.slotsElsewhere > 0 || offer.draining;

/** What a machine must have or allow. Only its owner can change these. */
export function lastingRequirements(ctx: Context, task: TaskRow, agent: AgentRow): Requirement[] {
  const pinnedTo = pinOf(task, agent);
  const pinned = pinnedTo ? findRunner(ctx.db, pinnedTo) : undefined;
  const runsAgent = !task.stage;
  const needsRepositories = Boolean(task.workPlan || task.stage) || stepHasSetup(ctx.db, task);
  const labels = [...new Set([...agent.placement.labels, ...task.placement.labels])];

  const objectionOf = ({ offer }: RunnerRow) =>
    objection(offer.accepts, { agent, createdBy: task.createdBy, contributorIds: task.contributorIds });
  return [
    {
      code: pinned && !pinned.away ? 'pinned_offline' : 'pinned_unknown',
      meets: ({ id }) => (pinnedTo ?? id) === id,
      lacking: () =>
        `It is pinned to ${pinned?.offer.name ?? pinnedTo}, which ${pinned && !pinned.away ? 'is offline' : 'is not a machine of this company'}.`,
    },
    {
      code: 'machine_too_old',
      meets: ({ offer }) => !needsRepositories || typeof offer.workRevision === 'number',
      lacking: () =>
        'It is on a repository, and no connected machine is new enough for that. Upgrade company-agents on one.',
    },
    {
      code: 'no_adapter',
      meets: ({ offer }) => !runsAgent || offer.adapters.includes(agent.adapterType),
      lacking: () =>
        `No connected machine has the adapter "${agent.adapterType}". To see what a machine has, run: company-agents doctor`,
    },
    {
      code: 'not_accepted',
      meets: (runner) => !objectionOf(runner),
      lacking: (tried) => {
        const objections = tried
          .slice(0, 3)
          .map((runner) => `${runner.offer.name} does not accept ${objectionOf(runner)}`);
        return `${objections.join('; ')}. A machine's owner sets that under "accept" in its config.json.${task.contributorIds.length ? ` Or read the task, and make it your own with: company-agents task retry ${task.seq}` : ''}`;
      },
    },
    {
      code: 'untrusted_command',
      meets: ({ offer }) =>
        !runsAgent || !needsTrust(agent.adapterType) || offer.trustedAgentIds.includes(agent.id),
      lacking: () =>
        `No connected machine has approved the command of ${agent.slug}. On one that should run it: company-agents agent trust ${agent.slug}`,
    },
    {
      code: 'machine_too_old',
      meets: (runner) => !wouldDropAttachments(runner, task),
      lacking: () =>
        'It comes with attachments, and no machine that can run it is new enough for those. Upgrade company-agents on one.',
    },
    {
      code: 'no_labels',
      meets: ({ offer }) => labels.every((label) => hasLabel(offer, label)),
      lacking: () => `No connected machine with "${agent.adapterType}" has the labels ${labels.join(', ')}.`,
    },
    {
      code: 'no_service',
      meets: (runner) => !runsAgent || !lackOf(runner, agent),
      lacking: (tried) => {
        const [lack] = tried.flatMap((runner) => lackOf(runner, agent) ?? []);
        return `No machine that can run it has the ${lack?.kind} "${lack?.name}". Add it under "${lack?.kind}s" in a machine's config.json.`;
      },
    },
    ...DECLINES.map(
      (code): Requirement => ({
        code,
        meets: ({ id }) => task.declined?.[id] !== code,
        lacking: (tried) => DECLINED[code](tried.map(({ offer }) => offer.name).join(', '), task.seq),
      }),
    ),
    {
      code: 'no_capacity',
      meets: takesWork,
      lacking: () =>
        "No machine that can run it takes work: each has a full disk, a maxRuns of 0 or a viewer's role.",
    },
  ];
}

/** What a machine that lacks it now will have again by itself. */
export function passingRequirements(
  capacity: CapacitySnapshot,
  task: TaskRow,
  agent: AgentRow,
): Requirement[] {
  return [
    {
      code: 'rate_limited',
      meets: (runner) => task.stage !== null || !cooldownOf(runner, agent),
      lacking: (tried) => {
        const rests = tried.flatMap((runner) => cooldownOf(runner, agent) ?? []);
        const [first] = rests.sort((a, b) => Date.parse(a.until) - Date.parse(b.until));
        return `A rate limit or spent quota rests ${first?.provider} on ${first?.machine} until ${first?.until}. To try sooner, run there: company-agents adapter wake ${first?.provider}`;
      },
    },
    {
      code: 'no_slot',
      meets: (runner) => capacity.freeSlots(runner) > 0,
      lacking: (tried) =>
        tried.every(({ offer }) => offer.draining)
          ? 'Every machine that can run it is shutting down.'
          : 'No machine that can run it has a free slot.',
    },
  ];
}

export function lackOf({ offer }: RunnerRow, agent: AgentRow) {
  return offer.lacks.find(
    (lack) => lack.agentId === agent.id && lack.policyMark === policyMark(agent.policy),
  );
}

function cooldownOf({ offer }: RunnerRow, agent: AgentRow) {
  if (!offer.resting.length) return undefined;
  const provider = providerOf(agent, offer.abilities[agent.adapterType]);
  const rest = offer.resting.find((each) => each.provider === provider);
  return rest && { ...rest, machine: offer.name };
}

export function narrow(runners: RunnerRow[], requirements: Requirement[]): RunnerRow[] | WaitReason {
  let candidates = runners;
  for (const { code, meets, lacking } of requirements) {
    const able = candidates.filter(meets);
    if (!able.length) return { code, message: lacking(candidates) };
    candidates = able;
  }
  return candidates;
}
