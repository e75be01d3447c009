import type { Approval } from '@company-agents/shared/contract/approvals';
import type { Author } from '@company-agents/shared/contract/common';
import type { Run } from '@company-agents/shared/contract/runs';
import type { Task } from '@company-agents/shared/contract/tasks';
import { formatCents } from '@company-agents/shared/money/dollars';
import { endingOf, type StoryEvent } from '@company-agents/shared/story';
import { standingOf } from '@company-agents/shared/task-lists';
import { plain } from '@company-agents/shared/transcript';
import type { Cli } from '../terminal/cli.ts';
import { allAgents, labeller } from '../terminal/lookups.ts';
import { bold, dim, duration, printable, revealed, shortId, showValue } from '../terminal/output.ts';

export type Names = Awaited<ReturnType<typeof readNames>>;

export const describeStatus = (task: Task): string =>
  [standingOf(task), task.statusReason?.message].filter(Boolean).join(': ');

export async function readNames(cli: Cli) {
  const [agents, members, machines] = await Promise.all([
    allAgents(cli),
    cli.call('members.list', {}),
    cli.call('runners.list', {}),
  ]);
  const [agent, machine] = [labeller(agents), labeller(machines)];
  const member = (id: string | null) => members.find((each) => each.id === id)?.name ?? 'A former member';
  const author = ({ type, id }: Author) =>
    type === 'agent' ? agent(id) : type === 'member' ? member(id) : 'Company Agents';
  return { agent, machine, author };
}

/** One event: `when` and a line that says what happened, with the words that go with it below. */
export function describeEvent(event: StoryEvent, task: Task, names: Names, when: string): string {
  const [what, words] = tell(event, task, names);
  const below = words?.trim() ? `\n${printable(words.trimEnd()).replace(/^/gm, '    ')}` : '';
  return `${dim(when)}  ${bold(printable(what))}${below}`;
}

function tell(event: StoryEvent, task: Task, names: Names): [what: string, words?: string] {
  const who = names.author(event.by);
  switch (event.kind) {
    case 'created':
      return [`${who} created the task`, task.description];
    case 'run_started':
      return [
        `${starterOf(event.run, who)} run ${shortId(event.run.id)} on ${names.machine(event.run.runnerId)}`,
      ];
    case 'progress':
      return [`${who} reported progress`, event.summary];
    case 'comment':
      return [`${who} commented`, event.comment.body];
    case 'asked':
      return [`${who} ${askedFor(event.approval)}`, describeRequest(event.approval)];
    case 'answered':
      return [`${who} ${verdictOn(event.approval)}`, event.approval.decision?.note];
    case 'run_ended':
      return [describeEnding(event.run, who), event.run.error === task.error ? '' : (event.run.error ?? '')];
    case 'finished':
      return task.status === 'done'
        ? ['The task is done', showValue(task.output)]
        : [
            `The task ${task.status === 'failed' ? 'failed' : 'was cancelled'}`,
            task.error ?? task.statusReason?.message,
          ];
  }
}

/** A check or a landing is a run too, but no agent takes part in it. */
const starterOf = ({ stage }: Run, agent: string) =>
  stage ? `The ${stage === 'checking' ? 'check' : 'landing'} started in` : `${agent} started`;

function askedFor({ type, status }: Approval): string {
  const asked =
    type === 'question' ? 'asked a question' : `asked for a ${type === 'review' ? 'review' : 'decision'}`;
  return status === 'cancelled' ? `${asked}, since withdrawn` : asked;
}

function describeRequest({ type, summary, payload }: Approval): string {
  if (type === 'review') return `Commit ${shortId(showValue(payload?.commit))}, in round ${payload?.round}`;
  return type === 'question' && typeof payload?.question === 'string'
    ? payload.question
    : `${summary}\n${revealed(plain(payload))}`;
}

function verdictOn({ type, status }: Approval): string {
  if (type !== 'question') return `${status} it`;
  return status === 'approved' ? 'answered' : 'declined to answer';
}

function describeEnding(run: Run, agent: string): string {
  const { stage, startedAt, endedAt, costUsd } = run;
  const took = duration(Date.parse(endedAt ?? startedAt) - Date.parse(startedAt));
  return stage
    ? `${endingOf(run)} (${took})`
    : `${agent} ${endingOf(run)} (${took}, ${formatCents(costUsd)})`;
}

/** The commands that settle a pending request. */
export function howToDecide({ id, type }: Approval): string {
  return type === 'question'
    ? `company-agents approval approve ${shortId(id)} --note "YOUR ANSWER"`
    : `company-agents approval show|approve|reject ${shortId(id)}`;
}
