import { ApiError } from '@company-agents/shared/errors';
import { settlePullRequest, takeFeedback } from '../flows/tasks/pull-requests.ts';
import { makerOf } from '../kernel/actors.ts';
import type { Context } from '../kernel/context.ts';
import { listPage } from '../kernel/records.ts';
import { updateRow } from '../kernel/statements.ts';
import { CapacitySnapshot } from '../policy/capacity.ts';
import { hasForgeWork } from '../store/forge.ts';
import type { TaskRow } from '../store/tables/tasks.ts';
import { IS_FOLLOWED, tasks } from '../store/tables/tasks.ts';
import { getTask, writeTask } from '../store/tasks.ts';
import { BLANK, type Item } from './inbox-work.ts';
import type { Handlers } from './route-handlers.ts';
import { taskViewer } from './task-view.ts';

/** How long a machine has to post an outcome before another may. A machine gives up well before this. */
const CLAIM_MS = 5 * 60_000;
const OK = { ok: true } as const;

export const forgeHandlers = {
  'forge.tasks'(ctx, { query }) {
    const view = taskViewer(ctx);
    return listPage(ctx.db, tasks, query, 'oldest first', IS_FOLLOWED).map((row) => {
      const { revision, pullRequestOpen, outcomeOwed } = row;
      return { ...view(row), revision, pullRequestOpen, outcomeOwed };
    });
  },

  'forge.feedback'(ctx, { params, body }) {
    takeFeedback(ctx, getTask(ctx.db, params.taskId), body.comments);
    return OK;
  },

  'forge.settle'(ctx, { params, body: { revision, state, workState } }) {
    const task = getTask(ctx.db, params.taskId);
    // A run was granted the state as it stands, and ends by writing its own.
    if (task.revision !== revision || task.activeRunId || !task.pullRequestOpen) throw changed(task);
    writeTask(ctx, task.id, { workState });
    settlePullRequest(ctx, task.id, state);
    return OK;
  },

  'forge.outcome'({ db, now, actor }, { params, body: { revision, step } }) {
    const task = getTask(db, params.taskId);
    const { deviceId } = makerOf(actor);
    const claim = task.outcomeClaim;
    const isOwed = task.outcomeOwed && task.revision === revision;
    const isOthers = claim && claim.deviceId !== deviceId && claim.until > now;
    if (isOthers || (step === 'claim' && !isOwed)) throw changed(task);
    updateRow(
      db,
      tasks,
      { id: task.id },
      {
        outcomeClaim: step === 'claim' ? { deviceId, until: now + CLAIM_MS } : null,
        outcomeOwed: task.outcomeOwed && !(step === 'posted' && isOwed),
      },
    );
    return OK;
  },
} satisfies Partial<Handlers>;

const changed = ({ seq }: TaskRow) =>
  new ApiError('conflict', `Task ${seq} has changed since it was read, or another machine is seeing to it.`);

/** A token that GitHub refuses always needs its owner. A machine may lack one for as long as another has it. */
export function forgeTrouble(ctx: Context): Item[] {
  const polling = new CapacitySnapshot(ctx).online.filter(
    ({ offer }) => offer.forge && offer.forge !== 'idle',
  );
  const noneCan = polling.every(({ offer }) => offer.forge !== 'ok');
  const troubled = polling.filter(({ offer }) => offer.forge === 'refused' || noneCan);
  if (!troubled.length || !hasForgeWork(ctx.db)) return [];
  return troubled.map(({ id, offer: { name, forge } }) => {
    const cause =
      forge === 'refused'
        ? `GitHub refuses the token of ${name}, which may have expired or been revoked`
        : `${name} has no GitHub token that reaches every repository`;
    const summary = `${cause}, so it cannot follow pull requests and issues. Its log has the details. Give it a new token there.`;
    return { ...BLANK, kind: 'github_token', id, summary, command: 'secret set GH_TOKEN' };
  });
}
