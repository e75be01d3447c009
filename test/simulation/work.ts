// A model of what gateways and runners do with the sealed settings and state of work on a repository.
import { open, SEALED, seal } from './wire.ts';

/** How a run with no agent can end. */
const STAGE_OUTCOMES = /^(completed|rework|crash|timeout|workspace|released|refused|kill|lease_expired)$/;

/**
 * The `work` and `workPlan` of a record. Settings are `{ repository, check, reviewer, isProtected, land, machineId }`,
 * with `into` for a subtask that is merged into its parent, and `readOnly` for a review or a reply.
 */
export function workFields(settings) {
  if (!settings) return { work: null, workPlan: null };
  const { repository, land, reviewer, machineId, into } = settings;
  const workPlan = {
    machineId,
    queue: land === 'merge' ? repository : null,
    reviewerAgentId: reviewer === 'person' ? null : reviewer,
    joinsParent: Boolean(into),
  };
  return { work: seal(settings), workPlan };
}

export const settingsOf = (row) => open(row?.work);

export const replyOn = (settings) =>
  settings && workFields({ repository: settings.repository, machineId: settings.machineId, readOnly: true });

export function subtaskOf(settings, own = {}) {
  if (!settings || settings.readOnly) return replyOn(settings);
  return workFields({ repository: settings.repository, machineId: settings.machineId, ...own, into: true });
}

/** Who must approve. An agent that has had a hand in the work gives way to a person. */
export function reviewersOf({ reviewer, isProtected }, { authorIds }) {
  const byAgent = Boolean(reviewer) && reviewer !== 'person' && !authorIds.includes(reviewer);
  return { byAgent, byPerson: Boolean(isProtected) || (Boolean(reviewer) && !byAgent) };
}

export const lands = ({ into, land = 'branch' }) => Boolean(into) || land !== 'branch';

/** The outcome that this run would report in place of one that it cannot have. */
export const possibleOutcome = (run, outcome) =>
  run.stage && !STAGE_OUTCOMES.test(outcome) ? 'rework' : outcome;

/** What the `ended` event of a run says of its work. A commit is named after the run that made it. */
export function endingOf({ newId }, run, outcome, { approved = true } = {}) {
  const { settings, state, stage } = run;
  if (!settings || outcome !== 'completed') return {};
  if (settings.readOnly) return settings.reviews ? { approved } : {};
  const authorIds = [...new Set([...(state?.authorIds ?? []), run.agentId])];
  const now = stage ? { ...state } : { commit: run.id, authorIds };
  if (stage === 'checking') now.checked = true;
  if (stage === 'landing') now.landed = true;
  if (!now.commit) return {};
  const next = nextStage(newId, run, now);
  if (next?.stage === 'in_review')
    now.review = { taskId: next.reviewTask?.id, approvalId: next.reviewApproval?.id };
  return { workState: seal(now), next };
}

function nextStage(newId, { settings, taskId }, state) {
  if (state.landed) return undefined;
  if (settings.check && !state.checked) return { stage: 'checking' };
  const { byAgent, byPerson } = reviewersOf(settings, state);
  if (!byAgent && !byPerson) return lands(settings) ? { stage: 'landing' } : undefined;
  const { repository, machineId } = settings;
  const work = seal({ repository, machineId, readOnly: true, reviews: taskId });
  return {
    stage: 'in_review',
    reviewTask: byAgent ? { id: newId(), title: SEALED, description: SEALED, work } : undefined,
    reviewApproval: byPerson ? { id: newId(), payload: SEALED } : undefined,
    lands: lands(settings),
  };
}
