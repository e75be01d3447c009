import type { Approval } from '@company-agents/shared/contract/approvals';
import type { Task } from '@company-agents/shared/contract/tasks';
import type { WorkSpec } from '@company-agents/shared/contract/work';
import type { Cli } from '../terminal/cli.ts';
import { type Cell, duration, shortId, showValue } from '../terminal/output.ts';

type AgentLabel = (id: string) => string;

const LANDINGS = { branch: 'on its own branch', pr: 'as a pull request', merge: 'merged into the base' };

/** The settings of a project, a routine or a task. */
export function settingFacts(work: WorkSpec | null | undefined, agent: AgentLabel): Record<string, Cell> {
  if (!work?.repository) return {};
  const { repository, base, setup, check, checkTimeoutSec, reviewer, protectedPaths, land } = work;
  return {
    Repository: repository,
    Base: base,
    'Set-up': setup,
    Check: check && checkTimeoutSec ? `${check} (for up to ${duration(checkTimeoutSec * 1000)})` : check,
    Reviewer: reviewer && (reviewer === 'person' ? 'a person' : agent(reviewer)),
    Protected: protectedPaths?.join(', '),
    Lands: land && LANDINGS[land],
  };
}

/** A task's settings, and how far its work has come. */
export function workFacts(task: Task, agent: AgentLabel): Record<string, Cell> {
  const { work, stage, pullRequest } = task;
  if (!work?.repository) return {};
  const commit = work.review?.commit ?? work.commit;
  // A task that has ended is in no stage, unless it failed in a later one, where a retry picks it up.
  const inStage = !task.finishedAt || (task.status === 'failed' && stage !== 'working');
  return {
    ...settingFacts(work, agent),
    Issue: task.issue?.url,
    Stage: inStage && stage?.replace('_', ' '),
    Branch: work.branch ?? (task.status === 'done' && 'none, since it changed no file'),
    Commit: commit && shortId(commit),
    'Merged as': work.landedAs && shortId(work.landedAs),
    'Pull request': pullRequest && `${pullRequest.url} (${pullRequest.state})`,
    Next: nextCommands(task).join('\n'),
  };
}

function nextCommands({ number, status, statusReason, lastRunId, work }: Task): string[] {
  if (statusReason?.code === 'waiting_person') return reviewCommands(number, work?.commit);
  const diff = `company-agents task diff ${number}`;
  if (!work?.commit) return lastRunId && status !== 'done' ? [diff] : [];
  return work.landedAs ? [diff] : [diff, `company-agents task checkout ${number}`];
}

function reviewCommands(number: number, commit: string | null | undefined): string[] {
  const review = `company-agents task review ${number}${commit ? ` --commit ${shortId(commit)}` : ''}`;
  return [
    `company-agents task diff ${number}`,
    `${review} --approve`,
    `${review} --request-changes "WHAT MUST CHANGE"`,
  ];
}

/** What a request for a person's review is about. */
export async function reviewFacts(cli: Cli, { taskId, status, payload }: Approval) {
  const { number } = await cli.call('tasks.get', { taskId: taskId ?? '' });
  const text = (key: string) => showValue(payload?.[key]);
  return {
    Task: `${number}: ${text('title')}`,
    Repository: text('repository'),
    Branch: `${text('branch')}, from ${text('base')}`,
    Commit: shortId(text('commit')),
    Round: text('round'),
    Protected: [payload?.protectedFiles ?? []].flat().join('\n'),
    'Its author says': text('summary'),
    Next: status === 'pending' && reviewCommands(number, text('commit')).join('\n'),
  };
}
