import { objection } from '@company-agents/shared/contract/acceptance';
import { providerOf } from '@company-agents/shared/contract/adapters';
import { policyMark } from '@company-agents/shared/contract/runners';
import { needsTrust } from '@company-agents/shared/contract/trust';
import type { Context } from '../kernel/context.ts';
import { findRunner } from '../store/runners.ts';
import type { RunnerRow } from '../store/tables/leases.ts';
import type { AgentRow } from '../store/tables/org.ts';
import type { TaskRow } from '../store/tables/tasks.ts';
import type { CapacitySnapshot } from './capacity.ts';
import type { WaitCode, WaitReason } from './wait-reasons.ts';

interface Requirement {
  code: WaitCode;
  meets: (runner: RunnerRow) => boolean;
  /** Said when no machine that met the earlier requirements meets this one. */
  lacking: (tried: RunnerRow[]) => string;
}

/** The least busy machine that can run a task, or the first requirement that none meets. */
export function route(
  ctx: Context,
  capacity: CapacitySnapshot,
  task: TaskRow,
  agent: AgentRow,
): RunnerRow | WaitReason {
  let candidates = capacity.online;
  for (const { code, meets, lacking } of requirements(ctx, capacity, task, agent)) {
    const able = candidates.filter(meets);
    if (!able.length) return { code, message: lacking(candidates) };
    candidates = able;
  }
  return candidates.reduce((best, runner) =>
    capacity.freeSlots(runner) > capacity.freeSlots(best) ? runner : best,
  );
}

function requirements(
  ctx: Context,
  capacity: CapacitySnapshot,
  task: TaskRow,
  agent: AgentRow,
): Requirement[] {
  const pinnedTo = task.placement.runnerId ?? agent.placement.runnerId;
  const labels = [...new Set([...agent.placement.labels, ...task.placement.labels])];
  const nameOf = (id: string | null) => (id && findRunner(ctx.db, id)?.offer.name) ?? id;
  const objectionOf = ({ offer }: RunnerRow) =>
    objection(offer.accepts, { agent, createdBy: task.createdBy });
  return [
    { code: 'no_runner', meets: () => true, lacking: () => 'No machine is connected.' },
    {
      code: 'workspace_offline',
      meets: ({ id }) => (task.workspaceRunnerId ?? id) === id,
      lacking: () =>
        `Its workspace is on ${nameOf(task.workspaceRunnerId)}, which is offline. To start afresh elsewhere, run: company-agents task retry ${task.seq} --fresh`,
    },
    {
      code: 'pinned_offline',
      meets: ({ id }) => (pinnedTo ?? id) === id,
      lacking: () =>
        `It is pinned to ${nameOf(pinnedTo)}, which ${findRunner(ctx.db, pinnedTo ?? '') ? 'is offline' : 'is not a machine of this company'}.`,
    },
    {
      code: 'no_adapter',
      meets: ({ offer }) => offer.adapters.includes(agent.adapterType),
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
        return `${objections.join('; ')}. A machine's owner sets that under "accept" in its config.json.`;
      },
    },
    {
      code: 'untrusted_command',
      meets: ({ offer }) => !needsTrust(agent.adapterType) || offer.trustedAgentIds.includes(agent.id),
      lacking: () =>
        `No connected machine has approved the command of ${agent.slug}. On one that should run it: company-agents agent trust ${agent.slug}`,
    },
    {
      code: 'no_labels',
      meets: ({ offer }) => labels.every((label) => offer.labels.includes(label)),
      lacking: () => `No connected machine with "${agent.adapterType}" has the labels ${labels.join(', ')}.`,
    },
    {
      code: 'no_service',
      meets: (runner) => !lackOf(runner, agent),
      lacking: (tried) => {
        const [lack] = tried.flatMap((runner) => lackOf(runner, agent) ?? []);
        return `No machine that can run it has the ${lack?.kind} "${lack?.name}". Add it under "${lack?.kind}s" in a machine's config.json.`;
      },
    },
    {
      code: 'rate_limited',
      meets: (runner) => !restOf(runner, agent),
      lacking: (tried) => {
        const rests = tried.flatMap((runner) => restOf(runner, agent) ?? []);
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

function lackOf({ offer }: RunnerRow, agent: AgentRow) {
  return offer.lacks.find(
    (lack) => lack.agentId === agent.id && lack.policyMark === policyMark(agent.policy),
  );
}

function restOf({ offer }: RunnerRow, agent: AgentRow) {
  if (!offer.resting.length) return undefined;
  const provider = providerOf(agent, offer.abilities[agent.adapterType]);
  const rest = offer.resting.find((each) => each.provider === provider);
  return rest && { ...rest, machine: offer.name };
}
