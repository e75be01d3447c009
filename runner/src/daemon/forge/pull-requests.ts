import { isFinished } from '@company-agents/shared/contract/choices';
import type { FollowedTask } from '@company-agents/shared/contract/forge';
import type { WorkState } from '@company-agents/shared/contract/work';
import { LIMITS } from '@company-agents/shared/limits';
import { keyedId } from '@company-agents/shared/sealing/digest';
import { UserError } from '../../base/errors.ts';
import { costLine, hasPart, withPart } from '../../forge/description.ts';
import type { Forge, PullRequest, Remark } from '../../forge/forge.ts';
import { byWriters } from '../../forge/issues.ts';
import { asShown, oneLine, untrusted } from '../../forge/untrusted.ts';
import type { Round } from './round.ts';

const QUOTED_CHARS = 8000;

const DID: Record<Remark['kind'], string> = {
  comment: 'commented on',
  changes: 'asked for changes to',
  approval: 'approved',
};

interface Feedback {
  key: string;
  asksForWork: boolean;
  text(): Promise<string>;
}

/** Brings a task up to date with its open pull request. */
export async function followPullRequest(round: Round, task: FollowedTask): Promise<void> {
  const { workState: state, status, stage } = task;
  if (!state) throw new UserError('Its state does not open under the company key.');
  if (state.pullRequest?.state !== 'open') return settle(round, task, 'detached', state);
  const forge = await round.open(state.repository);
  const pull = await forge.pullRequest(state.pullRequest.number);
  if (pull.state !== 'open') return recordEnd(round, task, state, pull);
  // A check, a review or a landing is bound to its commit. What was said meanwhile keeps until that is over.
  if (!isFinished(status) && stage !== 'working') return;

  const found: Feedback[] = [];
  try {
    found.push(...(await newRemarks(round, forge, pull)));
    // Until the task is done, its agent may be mending that very failure.
    if (status === 'done') found.push(...(await failures(forge, pull)));
  } finally {
    // A token that cannot read checks still brings the comments.
    await send(round, task, found);
  }
  const body = withPart(pull.body, 'cost', costLine(task));
  // A person may have taken the line out, and it then stays out until the next landing.
  if (status !== 'in_progress' && hasPart(pull.body, 'cost') && body !== pull.body)
    await forge.editPullRequest(pull.number, { body });
}

function recordEnd(round: Round, task: FollowedTask, state: WorkState, pull: PullRequest): Promise<void> {
  const { url, number, mergedAs: landedAs } = pull;
  if (pull.state === 'closed')
    return settle(round, task, 'closed', { ...state, pullRequest: { url, number, state: 'closed' } });
  // Work that came after the merge has not landed, and gets a pull request of its own.
  if (task.status !== 'done' && pull.head !== state.commit)
    return settle(round, task, 'detached', { ...state, pullRequest: null });
  return settle(round, task, 'merged', { ...state, landedAs, pullRequest: { url, number, state: 'merged' } });
}

async function settle(
  { call }: Round,
  task: FollowedTask,
  state: 'merged' | 'closed' | 'detached',
  workState: WorkState,
): Promise<void> {
  if (task.status !== 'in_progress')
    await call('forge.settle', { taskId: task.id, body: { revision: task.revision, state, workState } });
}

async function newRemarks({ seen }: Round, forge: Forge, { number }: PullRequest): Promise<Feedback[]> {
  const unseen = (await forge.remarksOnPullRequest(number)).filter(({ key }) => !seen.has(key));
  const counted = await byWriters(forge, unseen);
  for (const remark of unseen) if (!counted.includes(remark)) seen.add(remark.key);
  return counted.map(({ key, author, kind, place, text, url }) => {
    const quoted = [place && `At ${oneLine(place)}:`, asShown(text)].filter(Boolean).join('\n');
    const said = [
      `${author} ${DID[kind]} the pull request: ${url}`,
      quoted && untrusted(quoted, QUOTED_CHARS),
    ];
    return { key, asksForWork: kind !== 'approval', text: async () => said.filter(Boolean).join('\n\n') };
  });
}

/** A check counts once for each commit, however often it is run again. */
async function failures(forge: Forge, { head }: PullRequest): Promise<Feedback[]> {
  return (await forge.failedChecks(head)).map(({ name, url, output }) => ({
    key: `check ${head} ${name}`,
    asksForWork: true,
    async text() {
      const about = [`Check: ${oneLine(name)}`, url].filter(Boolean).join('\n');
      const printed = (await output()).slice(-QUOTED_CHARS).toWellFormed();
      return `CI failed on ${head.slice(0, 8)} in the pull request. Find the cause, and mend it.\n\n${untrusted(`${about}\n\n${printed}`, 2 * QUOTED_CHARS)}`;
    },
  }));
}

/** Every machine makes the same ids, so the control plane takes each comment once. */
async function send(
  { call, keys, seen, redacted }: Round,
  { id: taskId }: FollowedTask,
  found: Feedback[],
): Promise<void> {
  const unsent = found.filter(({ key }) => !seen.has(key)).slice(0, LIMITS.forgeComments);
  const comments = [];
  for (const { key, asksForWork, text } of unsent)
    comments.push({ id: keyedId(keys, 'feedback', taskId, key), body: redacted(await text()), asksForWork });
  if (comments.length) await call('forge.feedback', { taskId, body: { comments } });
  for (const { key } of unsent) seen.add(key);
}
