export const isOpen = ({ status }) => status === 'todo' || status === 'in_progress' || status === 'blocked';
export const isEmployed = ({ status }) => status !== 'terminated';
export const isUnderWay = ({ status }) => status === 'queued' || status === 'running';
export const isKept = (row) => !row.deleted_at;
export const reasonCodeOf = (row) => JSON.parse(row.status_reason)?.code;

const TOKENS = 'input_tokens + cache_read_tokens + cache_write_tokens + output_tokens as tokens';

/** Each column costs time to read, so the tables that are read most give only those that are used. */
const COLUMNS = {
  agents:
    'id, slug, status, reports_to, team_id, placement, schedule, task_budget_micros, task_budget_tokens',
  tasks: `id, seq, status, status_reason, assignee_agent_id, parent_id, thread_id, mentioned_from_id, workflow_id, workflow_run_id,
    placement, workspace_runner_id, budget_micros, budget_tokens, agent_wakes, created_by, cost_owner_team_id,
    gets_attachments, declined, closed_at, work, work_state, stage, revision, pull_request_open, outcome_owed`,
  runs: `id, task_id, runner_id, agent_id, team_id, workflow_id, workflow_run_id, status, outcome, envelope_micros,
    envelope_tokens, spent_micros, stage`,
  ledger: `day, agent_id, team_id, workflow_id, task_id, run_id, micros, ${TOKENS}`,
  approvals: 'id, type, status, task_id, top_up, requested_by_agent_id',
  workflow_runs: 'id, owner_id, version_id, status, status_reason, runner_id, seq, budget_micros',
  workflow_steps: 'id, workflow_run_id, status',
};

/** The company's rows as they are stored, read with plain SQL and kept until the next change. */
export class Tables {
  #sql;
  #read = new Map();

  constructor(sql) {
    this.#sql = sql;
  }

  forget() {
    this.#read.clear();
  }

  all(table) {
    if (!this.#read.has(table)) {
      const query = `select ${COLUMNS[table] ?? '*'} from ${table} order by rowid`;
      this.#read.set(table, this.#sql.exec(query).toArray());
    }
    return this.#read.get(table);
  }

  find = (table, id) => (id ? this.all(table).find((row) => row.id === id) : undefined);
  task = (id) => this.find('tasks', id);

  blockersOf = ({ id }) =>
    this.all('blockers')
      .filter((row) => row.task_id === id)
      .map((row) => this.task(row.blocker_id));
}
