import { LIMITS } from '../../../shared/src/limits.ts';
import { isStepId } from '../../../shared/src/workflows/step-id.ts';
import { isEmployed, isOpen, reasonCodeOf } from '../tables.ts';
import { open } from '../wire.ts';
import { settingsOf } from '../work.ts';
import { isPerson, Violation } from '../world.ts';
import { stopsOver } from './stops.ts';

/** Invariant 5: a comment that asks for action reaches the agent before its task comes to rest. */
export function commentsArrive(world) {
  const { tables, rows } = world;
  /** Each is `{ id, threadId, taskId }`: a comment, where it was posted, and the task whose run is to read it. */
  let owed = [];
  const settle = (isSettled) => {
    owed = owed.filter((debt) => !isSettled(debt));
  };
  const canBeWoken = (agentId) => agentId && isEmployed(tables.find('agents', agentId));
  /** An agent's mention grew out of the task that it came from, whichever thread it is on. */
  const cameFromStopped = (task) =>
    task &&
    ((task.mentioned_from_id && isStopped(tables.task(task.mentioned_from_id))) ||
      cameFromStopped(tables.task(task.parent_id)));
  const isStopped = (task) =>
    task.status === 'cancelled' || stopsOver(world, task).length > 0 || cameFromStopped(task);
  const isExcused = (task) =>
    isStopped(task) || !canBeWoken(task.assignee_agent_id) || reasonCodeOf(task) === 'budget_task';

  /** A step is done again only by its workflow, and a review or a joining subtask only while its parent can use it. */
  function isPartOfWhatIsOver(task) {
    const [settings, parent] = [settingsOf(task), tables.task(task.parent_id)];
    const isStep = ({ id, workflow_id: workflowId }) => workflowId && isStepId(id);
    const run = tables.find('workflow_runs', task.workflow_run_id);
    // The cap of a workflow run ends with it, so one that had a budget pays for nothing further.
    if (run?.version_id && run.status === 'done' && run.budget_micros !== null) return true;
    if (settings?.reviews)
      return parent.stage !== 'in_review' || open(parent.work_state).review?.taskId !== task.id;
    if (settings?.into) return parent.status === 'done' || !(parent.work || isStep(parent));
    return isStep(task);
  }

  function watchComment({ caller, params, body: { id, reopen, mentions } }) {
    const before = tables.task(params.taskId);
    if (!before) return undefined;
    const byPerson = isPerson(caller);
    const asksAssignee = byPerson && reopen && (isOpen(before) || !isPartOfWhatIsOver(before));
    const wakes = Math.max(...rows('tasks').map((task) => task.agent_wakes)) + mentions.length;
    const wakesOthers = byPerson || wakes <= LIMITS.agentWakes;
    return ({ refusal }) => {
      if (refusal) return;
      const thread = tables.task(before.id);
      const owe = (task) =>
        owed.push({
          id,
          threadId: thread.id,
          taskId: task.id,
          isDescription: mentions.some((each) => each.id === task.id),
        });
      // An assignee who is mentioned as well may hear of it through a task of the mention's own.
      const isMentioned = mentions.some(({ agentId }) => agentId === thread.assignee_agent_id);
      if (asksAssignee && !isMentioned && canBeWoken(thread.assignee_agent_id)) owe(thread);
      for (const { agentId } of wakesOthers ? mentions : []) {
        if (agentId === caller.agentId || !canBeWoken(agentId)) continue;
        const onThread = rows('tasks').filter((task) => task === thread || task.thread_id === thread.id);
        const theirs = onThread.filter((task) => task.assignee_agent_id === agentId && isOpen(task));
        if (!theirs.length) throw new Violation('5: A mention gave its agent nothing to do.', id);
        // With several open tasks on the thread, any of them may be the one to carry it.
        if (theirs.length === 1) owe(theirs[0]);
      }
    };
  }

  function watchListing({ caller, params }) {
    const isListed = ({ threadId, taskId }) =>
      threadId === params.taskId && tables.task(taskId).assignee_agent_id === caller.agentId;
    return ({ refusal }) => refusal || settle(isListed);
  }

  function checkNoneLost() {
    settle(({ id, taskId }) => {
      const task = tables.task(taskId);
      if (isOpen(task)) return false;
      if (isExcused(task)) return true;
      const how = [task.status, reasonCodeOf(task)].filter(Boolean).join(', ');
      throw new Violation(`5: A task came to rest (${how}) with a comment unread.`, `${id} for ${taskId}`);
    });
  }

  return {
    onCall(call) {
      if (call.name === 'comments.create') return watchComment(call);
      if (call.name === 'comments.list' && call.caller.agentKey) return watchListing(call);
      // A person may end any task. An agent may end one whose own description is the comment.
      const mayEnd = (debt) =>
        isPerson(call.caller) || (debt.isDescription && debt.taskId === call.params.taskId);
      const endable = owed.filter((debt) => mayEnd(debt) && isOpen(tables.task(debt.taskId)));
      return () => settle((debt) => endable.includes(debt) && !isOpen(tables.task(debt.taskId)));
    },

    // A mention's run is told its thread, and reads the conversation there.
    onStart({ stage }, { taskId, threadId, comments }) {
      if (stage) return;
      const isBriefed = (debt) => debt.threadId === threadId || comments.some(({ id }) => id === debt.id);
      settle((debt) => debt.taskId === taskId && isBriefed(debt));
    },

    onRead: (run, ids) => settle((debt) => debt.taskId === run.taskId && ids.includes(debt.id)),

    onConnected({ runs, offer }) {
      // Words that a machine may not accept are kept from it, and wait for the next grant.
      if (offer.accepts?.members) return;
      for (const run of runs.filter(({ stopAs, stage }) => !stopAs && !stage)) {
        // So are all words on a task whose files it would drop.
        if (!offer.takesAttachments && tables.task(run.taskId)?.gets_attachments) continue;
        const missed = owed.find(({ id, taskId }) => taskId === run.taskId && !run.comments.includes(id));
        if (missed)
          throw new Violation(
            '5: A run was kept, and not sent the comment that it missed.',
            `${run.id}, ${missed.id}`,
          );
      }
    },

    // What was said after the backup is gone with it.
    onRestore: () => settle(() => true),
    afterStep: checkNoneLost,
    afterRound: checkNoneLost,
  };
}
