import { compileWorkflow } from '../../shared/src/workflows/compile.ts';

/** Applies a workflow to a company of `withCompany`. JSON is YAML, so `fields` is the file. */
export async function apply(company, fields) {
  const agents = await company.call('agents.list');
  if (!agents.length) agents.push(await company.hire());
  const source = JSON.stringify({ name: 'W', steps: [step('only')], ...fields });
  const workflows = await company.call('workflows.list');
  return company.call('workflows.save', {
    body: compileWorkflow(source, { fileName: 'w', agents, workflows }),
  });
}

export const step = (id, more = {}) => ({ id, agent: 'worker', prompt: 'Go', ...more });

export const runsOf = async (company) => (await company.call('workflowRuns.list')).reverse();

/** Does a runner's part for every due step. Each task's title is its step's id. */
export async function prepareDue(company) {
  for (const { id, index, version } of await company.call('steps.due')) {
    const { kind = 'agent', id: title = 'task' } = version?.definition.steps[index] ?? {};
    const body =
      kind === 'gate' ? { verdict: 'gate', payload: {} } : { verdict: 'task', title, description: '' };
    await company.call('steps.prepare', { body: { id, ...body } });
  }
}

/** Reads a workflow run, once its due steps are prepared. */
export async function readRun(company, { id }) {
  await prepareDue(company);
  return company.call('workflowRuns.get', { workflowRunId: id });
}

/** Applies a workflow and starts a run of it. `tasks` has the task of each step that began at once. */
export async function startWorkflow(company, fields) {
  const workflow = await apply(company, fields);
  const run = await readRun(company, await company.call('workflowRuns.create', { workflowId: workflow.id }));
  return { workflow, run, tasks: run.steps.map(({ taskId }) => taskId && { id: taskId }) };
}
