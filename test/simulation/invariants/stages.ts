import { isOpen } from '../tables.ts';
import { open } from '../wire.ts';
import { lands, reviewersOf, settingsOf } from '../work.ts';
import { isPerson, Violation } from '../world.ts';
import { atEachStart } from './starts.ts';

/** Invariant 8: work on a repository passes the stages that its sealed settings ask for, on machines that know them. */
export function stagesAreKept(world) {
  const { tables, rows, machines } = world;
  /** The settings with which each run was granted, the reviews that said yes, and the tasks known to be done. */
  const granted = new Map();
  const approvingIds = new Set();
  let doneIds = new Set();
  const idsOfDone = () => new Set(rows('tasks').flatMap(({ id, status }) => (status === 'done' ? id : [])));

  function checkStart(run, grant) {
    const task = tables.task(run.task_id);
    const settings = settingsOf(task);
    if (grant) granted.set(run.id, settings);
    const { offer } = machines.find(({ id }) => id === run.runner_id);
    if ((settings || run.stage) && typeof offer.workRevision !== 'number')
      throw new Violation('8: An old machine was given work on a repository.', run.id);
    if (run.stage && !settings && !task.workflow_id)
      throw new Violation('8: A stage ran for a task that has no repository.', run.id);
    if (run.stage && (run.envelope_micros > run.spent_micros || run.envelope_tokens))
      throw new Violation('8: A run with no agent reserved money.', run.id);
    if (settings?.reviews) checkReviewer(run, tables.task(settings.reviews));
    if (run.stage !== 'landing') return;
    checkQueue(run, settings);
    checkPassed(task, 'began to land');
    checkJoined(task, 'began to land');
  }

  function checkReviewer({ id, agent_id: agentId }, reviewed) {
    const wrote = (task) => open(task.work_state)?.authorIds.includes(agentId) || joinedOf(task).some(wrote);
    if (reviewed.assignee_agent_id === agentId || wrote(reviewed))
      throw new Violation('8: An agent reviews its own work.', id);
  }

  function checkQueue(run, { land, repository }) {
    const isRival = ({ id, status, stage }) =>
      id !== run.id &&
      status === 'running' &&
      stage === 'landing' &&
      granted.get(id)?.land === 'merge' &&
      granted.get(id).repository === repository;
    if (land === 'merge' && rows('runs').some(isRival))
      throw new Violation('8: Two runs land through one queue at once.', run.id);
  }

  function checkPassed(task, did) {
    const [settings, state] = [settingsOf(task), open(task.work_state)];
    const fail = (lack) => {
      throw new Violation(`8: A task ${did} without ${lack}.`, task.id);
    };
    if (!state) fail('any work');
    // What has landed is past checking, whatever is asked of it afterwards.
    if (state.landed) return;
    if (settings.check && !state.checked) fail('its check');
    const { byAgent, byPerson } = reviewersOf(settings, state);
    if (byAgent && !approvingIds.has(state.review?.taskId)) fail("its reviewer's approval");
    if (byPerson && tables.find('approvals', state.review?.approvalId)?.status !== 'approved')
      fail("a person's approval");
    if (task.status === 'done' && lands(settings)) fail('landing');
  }

  const joinedOf = ({ id }) =>
    rows('tasks').filter((each) => each.parent_id === id && settingsOf(each)?.into);

  function checkJoined(task, did) {
    if (joinedOf(task).some(isOpen))
      throw new Violation(`8: A task ${did} while a subtask that joins it is open.`, task.id);
  }

  function checkDone() {
    for (const task of rows('tasks').filter(({ status }) => status === 'done')) {
      checkJoined(task, 'is done');
      if (!doneIds.has(task.id) && task.work && !settingsOf(task).readOnly) checkPassed(task, 'is done');
    }
    doneIds = idsOfDone();
  }

  return {
    ...atEachStart(world, checkStart),
    onEnding({ taskId }, { approved }) {
      if (approved) approvingIds.add(taskId);
    },
    onCall({ caller, params, body }) {
      // A person may overrule the stages, and may change the settings of work that is over.
      const overrules = isPerson(caller) && body?.status === 'done';
      if (body?.work !== undefined) checkDone();
      return ({ refusal }) => overrules && !refusal && doneIds.add(params.taskId);
    },
    onRestored() {
      doneIds = idsOfDone();
    },
    afterStep: checkDone,
    afterRound: checkDone,
  };
}
