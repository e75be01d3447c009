import { execFile } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { TestMachine, until } from '../support/machine.ts';
import { TestRepository } from '../support/repositories.ts';
import { median, medianOf, row, timed } from './measure.ts';
import { signalPipe } from './speed.ts';

const FILES = 20_000;
const CHANGES = 20;
const CHECK_SEC = 2;
const COMPLETE = `echo '{"type":"complete"}'`;
const shellAgent = (script) => ({ type: 'process', binary: 'sh', args: ['-c', `${script}; ${COMPLETE}`] });
const seconds = (ms) => `${(ms / 1000).toFixed(2)} s`;

export async function repositoryRows() {
  const machine = new TestMachine();
  const { fifo, pipe } = signalPipe(machine);
  machine.writeConfig({
    adapters: { signal: shellAgent(`echo > ${fifo}`), writer: shellAgent('echo change > $CA_TASK_ID') },
  });
  try {
    await machine.up();
    await machine.createCompany({ budgetUsd: 1_000_000 });
    const writer = await machine.hire({ name: 'Writer', adapterType: 'writer' });
    return [
      await smallChangeRow(machine, writer),
      await mergeQueueRow(machine, writer),
      await largeCloneRow(machine, pipe),
    ];
  } finally {
    await machine.dispose();
  }
}

const idle = (machine) => until(async () => !(await machine.get('/workspaces')).length);

async function smallChangeRow(machine, writer) {
  const [ours, theirs] = [new TestRepository(machine), new TestRepository(machine)];
  const script = `set -e; b=change-$$; git clone -q ${theirs.url} $b; cd $b; git config user.name a; git config user.email a@example.com
    git checkout -qb $b; echo change > $b; git add -A; git commit -qm Change; git push -q origin $b; true
    git checkout -q main; git merge -q --no-ff -m Merge $b; git push -q origin main; cd ..; rm -rf $b`;
  const floor = await medianOf(
    9,
    () => timed(() => promisify(execFile)('sh', ['-c', script], { cwd: machine.dir, env: machine.env })),
    1,
  );
  const flags = [
    '--agent',
    writer.slug,
    '--title',
    'Change',
    '--repo',
    ours.url,
    '--check',
    'true',
    '--land',
    'merge',
    '--wait',
  ];
  const landed = await medianOf(
    9,
    () => idle(machine).then(() => timed(() => machine.json('task', 'create', ...flags))),
    1,
  );
  return row(
    'A small change, `task create` → merged',
    `${seconds(landed)} (a shell script: ${seconds(floor)})`,
    '1 s more than the script',
    landed - floor <= 1000,
  );
}

/** The changes are ready: each has passed its check, and waits only for its approval. */
async function mergeQueueRow(machine, writer) {
  const repository = new TestRepository(machine);
  const slow = join(machine.dir, 'slow');
  const work = {
    repository: repository.url,
    check: `test ! -f ${slow} || sleep ${CHECK_SEC}`,
    reviewer: 'person',
    land: 'merge',
  };
  const tasks = [];
  while (tasks.length < CHANGES) tasks.push(await machine.assign('', { assigneeAgentId: writer.id, work }));
  await until(async () => (await machine.get('/approvals?status=pending')).length === CHANGES);
  writeFileSync(slow, '');
  // Otherwise the first would need no second check.
  repository.push('main', { moved: '' });
  const elapsed = await timed(async () => {
    for (const { id } of tasks) await machine.api('POST', `/tasks/${id}/review`, { verdict: 'approve' });
    for (const task of tasks) await machine.settled(task, ['done']);
  });
  const ratio = elapsed / (CHANGES * CHECK_SEC * 1000);
  return row(
    `${CHANGES} ready changes merged, with a check of ${CHECK_SEC} s`,
    `${seconds(elapsed)} (${ratio.toFixed(2)}× the checks in a row)`,
    '1.25× or less',
    ratio <= 1.25,
  );
}

async function largeCloneRow(machine, pipe) {
  const repository = new TestRepository(machine);
  for (let n = 0; n < FILES; n++) {
    const folder = join(repository.checkout, `package-${n % 20}`, `folder-${n % 400}`);
    mkdirSync(folder, { recursive: true });
    writeFileSync(join(folder, `file-${n}.js`), `export const value = ${n};\n`.repeat(60));
  }
  repository.local('config', 'gc.auto', '0');
  repository.local('add', '.');
  repository.local('commit', '--quiet', '--message=Many files');
  repository.local('gc', '--quiet');
  const { id: assigneeAgentId } = await machine.hire({ adapterType: 'signal' });

  const [floors, starts] = [[], []];
  for (let round = 0; round < 8; round++) {
    repository.commit({ round: String(round) });
    repository.local('push');
    const worktree = join(machine.dir, 'worktree');
    floors.push(await timed(() => repository.local('worktree', 'add', '--quiet', '--detach', worktree)));
    repository.local('worktree', 'remove', worktree);
    const signalled = once(pipe, 'data');
    starts.push(
      await timed(() =>
        Promise.all([
          signalled,
          machine.assign('', { assigneeAgentId, work: { repository: repository.url } }),
        ]),
      ),
    );
    await idle(machine);
  }
  // The first round fills the mirror.
  const [floor, start] = [floors, starts].map((times) => median(times.slice(1)));
  return row(
    "On 20,000 files: task created → agent's first instruction",
    `${seconds(start)} (${(start / floor).toFixed(2)}× \`git worktree add\`)`,
    '1.3× or less',
    start <= 1.3 * floor,
  );
}
