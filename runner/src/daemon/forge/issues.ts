import { isFinished } from '@company-agents/shared/contract/choices';
import type { FollowedTask } from '@company-agents/shared/contract/forge';
import type { Project } from '@company-agents/shared/contract/projects';
import { ApiError } from '@company-agents/shared/errors';
import { canonicalAddress } from '@company-agents/shared/repositories';
import { truncate } from '@company-agents/shared/text';
import { UserError } from '../../base/errors.ts';
import { forgeAddressOf, issueSettings, keyedPlanFor, taskSpec } from '../../equipment/work/settings.ts';
import { asMarkdown, costLine } from '../../forge/description.ts';
import type { Forge, Issue } from '../../forge/forge.ts';
import { outcomeMark, taskIdFor, taskTextFor } from '../../forge/issues.ts';
import type { Round } from './round.ts';

const SUMMARY_CHARS = 10_000;

/** Makes a task of each open issue that someone with write access has given the project's label. */
export async function watchLabel(round: Round, project: Project, label: string): Promise<void> {
  const { call, keys, seen } = round;
  const address = forgeAddressOf(project.work);
  if (!address) throw new UserError('It watches a label, and has no repository on GitHub.');
  const forge = await round.open(canonicalAddress(address));
  for (const issue of await forge.issuesLabelled(label)) {
    const id = taskIdFor(keys, issue);
    // Labelling an issue changes its time, so one that was passed over is then looked at again.
    const passedOver = `${id} ${label} ${issue.updatedAt}`;
    if (seen.has(id) || seen.has(passedOver)) continue;
    if (await hasHadTask(round, forge, issue, id)) {
      seen.add(id);
      continue;
    }
    const labeller = await forge.labelledBy(issue.number, label);
    if (!labeller || !(await forge.mayWrite(labeller))) {
      round.warn(`${issue.url} gets no task, since it was not labelled by a person with write access.`);
      seen.add(passedOver);
      continue;
    }
    const lead = project.leadAgentId ? await call('agents.get', { agentId: project.leadAgentId }) : undefined;
    const assigneeAgentId = lead && lead.status !== 'terminated' ? lead.id : null;
    const task = {
      id,
      assigneeAgentId,
      projectId: project.id,
      ...(await taskTextFor(forge, address, issue)),
    };
    const work = taskSpec(task, { own: issueSettings(address, project.work) }, project.work ?? null);
    await call('tasks.create', { body: { ...task, work, workPlan: keyedPlanFor(keys, work) } });
    seen.add(id);
  }
}

/** The control plane forgets a task that is archived, or newer than a restored backup. The issue still shows it. */
async function hasHadTask(
  { call }: Round,
  forge: Forge,
  { number }: Issue,
  taskId: string,
): Promise<boolean> {
  try {
    return Boolean(await call('tasks.get', { taskId }));
  } catch (error) {
    if (!(error instanceof ApiError) || error.code !== 'not_found') throw error;
    return forge.hasComment(number, outcomeMark(taskId));
  }
}

/** Keeps one comment on a task's issue. Machines take turns, and each looks for the comment before it posts. */
export async function postOutcome({ call, open, redacted }: Round, task: FollowedTask): Promise<void> {
  const { id: taskId, issue, revision } = task;
  if (!issue) throw new UserError('Its issue does not open under the company key.');
  const step = (step: 'claim' | 'release' | 'posted') =>
    call('forge.outcome', { taskId, body: { revision, step } });
  const forge = await open(issue.repository);
  // A machine that cannot even read the issue must not take the turn of one that can.
  await forge.issue(issue.number);
  await step('claim');
  try {
    const text = outcomeOf(task);
    if (text)
      await forge.keepComment(issue.number, outcomeMark(taskId), redacted(`${text}\n\n${costLine(task)}`));
  } catch (error) {
    await step('release');
    throw error;
  }
  await step('posted');
}

/** An issue may be public, so it is told no error's text. A task that is under way again has no outcome yet. */
function outcomeOf({ status, workState: state, output }: FollowedTask): string | undefined {
  const pull = state?.pullRequest;
  if (pull?.state === 'closed') return `${pull.url} was closed without being merged.`;
  if (!isFinished(status)) return undefined;
  if (pull?.state === 'merged') return `This was resolved in ${pull.url}, which is merged.`;
  if (status !== 'done')
    return `The task for this issue ${status === 'failed' ? 'failed' : 'was cancelled'}.`;
  if (pull) return `${pull.url} is open for this issue.`;
  const where = state?.landedAs
    ? `This was merged into \`${state.base}\` as ${state.landedAs}.`
    : state?.branch
      ? `The work is on the branch \`${state.branch}\`.`
      : 'The task for this issue is done, and changed no file.';
  const summary = state?.summary ?? (typeof output === 'string' ? output : '');
  return `${where}\n\n${asMarkdown(truncate(summary, SUMMARY_CHARS))}`.trim();
}
