import { copyRows, openDatabase } from './databases.ts';
import { medianOf, postTo, row, throughput, timed } from './measure.ts';
import { allDone, signallingMachine } from './speed.ts';

const DAYS = 90;
const READS = {
  'task list': '/tasks?limit=100',
  "one agent's tasks": '/tasks?limit=100&assigneeAgentId=AGENT',
  'run list': '/runs?limit=100',
  'report by agent': '/costs?by=agent',
  'report by day': '/costs?by=day',
  'report by task': '/costs?by=task&limit=50',
};

/** History is written straight into the database, as copies of real rows: a run and ten costs to a task. */
function addHistory(machine, tasks) {
  using database = openDatabase(machine, 'do');
  const day = `date('now', '-' || (n % ${DAYS}) || ' days')`;
  const ofTask = `(select id from tasks where seq = 1 + n % ${tasks})`;
  database.exec('begin');
  copyRows(database, 'tasks', tasks, { id: 'uuid()' });
  copyRows(database, 'runs', tasks, { id: 'uuid()', task_id: ofTask });
  copyRows(database, 'ledger', tasks * 10, {
    id: 'uuid()',
    task_id: ofTask,
    day: day.replace('n %', 'n / 8 %'),
  });
  const sums = ['micros', 'input_tokens', 'cache_read_tokens', 'cache_write_tokens', 'output_tokens'];
  database.exec(`
    delete from daily_totals;
    insert into daily_totals (day, agent_id, team_id, project_id, client_id, workflow_id, name, ${sums})
    select day, agent_id, '', '', '', '', '', ${sums.map((column) => `sum(${column})`)} from ledger group by day, agent_id;
    commit`);
}

async function timingsAt(tasks) {
  const machine = signallingMachine();
  try {
    await (await machine.up()).createCompany({ budgetUsd: 1_000_000 });
    const agents = await Promise.all(Array.from({ length: 8 }, () => machine.hire({ adapterType: 'quick' })));
    for (const { id } of agents) await postTo(machine, '/tasks', { title: 'Earlier', assigneeAgentId: id });
    await allDone(machine);
    await machine.stop();
    addHistory(machine, tasks);
    await machine.up();
    // Copies do not open, being bound to other ids, so the pages that are listed are made for real.
    await throughput(100, 8, () =>
      postTo(machine, '/tasks', { title: 'Recent', assigneeAgentId: agents[0].id }),
    );
    await allDone(machine);
    const timings = {};
    for (const [name, path] of Object.entries(READS)) {
      timings[name] = await medianOf(
        41,
        () => timed(() => machine.get(path.replace('AGENT', agents[0].id))),
        20,
      );
    }
    return {
      dispatch: await machine.dispatchMs((await machine.hire({ adapterType: 'signal' })).id),
      ...timings,
    };
  } finally {
    await machine.dispose();
  }
}

export async function scaleRows() {
  const [small, large] = [await timingsAt(10_000), await timingsAt(100_000)];
  return Object.entries(large).map(([name, ms]) =>
    row(
      `At 100,000 tasks and 1,000,000 costs: ${name}`,
      `${ms.toFixed(1)} ms (${(ms / small[name]).toFixed(2)}× a tenth of that)`,
      '1.5× or less',
      ms <= 1.5 * small[name],
    ),
  );
}
