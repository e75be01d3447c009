// Short ways to act in a company of `withCompany`, and to read what came of it.

/** A task's status and the code of its reason, such as `todo waiting_subtasks`. */
export async function stateOf(company, task) {
  const { status, statusReason } = await company.task(task);
  return statusReason ? `${status} ${statusReason.code}` : status;
}

export const inboxOf = async (company) =>
  (await company.call('inbox.list')).map(({ kind, id }) => [kind, id]);

/** Has the run of `parent` hand a subtask to `agent`. */
export async function delegate(company, parent, agent, fields = {}) {
  const body = { title: 'Part', assigneeAgentId: agent.id, ...fields };
  return company.call('tasks.create', { body }, await company.runOf(parent));
}

/** Comments as the owner, or as the agent of `run`. */
export const comment = (company, task, fields = {}, run = undefined) =>
  company.call('comments.create', { taskId: task.id, body: { body: 'One more thing', ...fields } }, run);

export const decide = (company, approvalId, approved) =>
  company.call('approvals.decide', {
    approvalId,
    body: { status: approved ? 'approved' : 'rejected', decision: { approved, note: '' } },
  });

/** Makes a key for an agent. The answer can be passed to `company.call` in place of a run. */
export async function keyFor(company, { id: agentId }) {
  const tokenHash = crypto.randomUUID().replaceAll('-', '').repeat(2);
  await company.call('agentKeys.register', {
    agentId,
    body: { id: crypto.randomUUID(), name: 'Key', tokenHash },
  });
  return { agentKey: tokenHash };
}
