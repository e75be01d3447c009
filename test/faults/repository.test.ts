// Tasks work, are checked and land on one base from several machines, while the machines and the remote fail.

import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { serveRepository } from '../support/git-server.ts';
import { until } from '../support/machine.ts';
import { TestRepository } from '../support/repositories.ts';
import { startCluster } from './cluster.ts';

const LONG = process.env.FAULTS === 'long';
const SIZE = LONG ? { rounds: 50, tasksInRound: 2, runners: 3 } : { rounds: 5, tasksInRound: 2, runners: 2 };
const SEED = Number(process.env.FAULTS_SEED ?? 1);
const TTL_MS = 3000;
const LIMIT_MS = (LONG ? 60 : 6) * 60_000;

/** It commits a first half that fails the check, so only its finished work may be on the base's first-parent line. */
const AGENT = `
  test -f $CA_TASK_ID || { echo started > $CA_TASK_ID; git add .; git commit -qm Half; }
  echo '{"type":"progress","summary":"half way"}'
  sleep 0.3
  echo finished > $CA_TASK_ID
  echo '{"type":"complete"}'`;
const CHECK = '! git grep -q started';

const FAULTS = {
  async kill({ runner }) {
    await runner.stop('SIGKILL');
    await runner.up();
  },
  async suspend({ runner }) {
    runner.process.kill('SIGSTOP');
    await sleep(1.5 * TTL_MS);
    runner.process.kill('SIGCONT');
  },
  async remoteAway({ server }) {
    server.cut();
    await sleep(TTL_MS / 2);
    server.down = false;
  },
  async cut({ runner }) {
    runner.network.cut();
    await sleep(TTL_MS);
    runner.network.heal();
  },
  /** The base has moved, and the machine that moved it dies before it can say so. */
  async killAsItLands({ repository, runners, anyLeft }) {
    const before = repository.git('rev-parse', 'main');
    await until(async () => repository.git('rev-parse', 'main') !== before || !(await anyLeft()), LIMIT_MS);
    await Promise.all(runners.map((runner) => FAULTS.kill({ runner })));
  },
};

test(`${SIZE.rounds * SIZE.tasksInRound} changes land exactly once through ${SIZE.rounds} faults (seed ${SEED})`, {
  timeout: LIMIT_MS,
}, async () => {
  const { owner, addRunner } = await startCluster();
  await owner.createCompany({ settings: { leaseTtlSec: TTL_MS / 1000 } });
  const repository = new TestRepository(owner);
  repository.git('config', 'receive.denyNonFastForwards', 'true');
  const server = await serveRepository(repository);
  const work = { repository: server.url, check: CHECK, land: 'merge' };
  const { id: projectId } = await owner.api('POST', '/projects', { name: 'App', slug: 'app', work });
  const { digest } = await owner.get(`/work-trust/project/${projectId}`);

  const adapters = { sh: { type: 'process', binary: 'sh', args: ['-c', AGENT], graceSec: 1 } };
  const runners = [];
  while (runners.length < SIZE.runners) runners.push(await addRunner({ config: { maxRuns: 2, adapters } }));
  for (const runner of runners) await runner.api('PUT', `/work-trust/project/${projectId}`, { digest });
  const { id: assigneeAgentId } = await owner.hire({ adapterType: 'sh' });
  const unfinished = async () =>
    (await owner.get('/tasks?limit=500')).filter(({ status }) => status !== 'done');
  const anyLeft = async () => (await unfinished()).length > 0;

  const tasks = [];
  const kinds = Object.values(FAULTS);
  for (let round = 0; round < SIZE.rounds; round++) {
    for (let made = 0; made < SIZE.tasksInRound; made++)
      tasks.push(await owner.assign('', { title: `Change ${tasks.length}`, assigneeAgentId, projectId }));
    await sleep(((SEED + round) * 7919) % 1200);
    const runner = runners[(SEED + round) % runners.length];
    await kinds[(SEED + round) % kinds.length]({ runner, runners, server, repository, anyLeft });
  }
  await expect.poll(unfinished, { timeout: LIMIT_MS / 2, interval: 500 }).toEqual([]);

  const merges = repository.git('log', '--first-parent', '--merges', '--format=%H %s', 'main').split('\n');
  expect(merges.map((line) => line.slice(41)).sort()).toEqual(tasks.map(({ title }) => title).sort());
  for (const line of merges)
    expect(() => repository.git('grep', '--quiet', 'started', line.slice(0, 40))).toThrow();
  expect(repository.files('main')).toEqual({
    'app.js': 'broken',
    ...Object.fromEntries(tasks.map(({ id }) => [id, 'finished'])),
  });

  await expect
    .poll(
      async () => {
        for (const runner of runners) await runner.api('POST', '/api/machine/prune');
        return repository.refs('refs/company-agents');
      },
      { timeout: 60_000, interval: 500 },
    )
    .toEqual([]);
  const runs = await owner.get('/runs?limit=500');
  const interrupted = runs.filter(({ outcome }) => outcome !== 'completed');
  expect(interrupted.length, 'faults must have hit runs').toBeGreaterThan(0);
  console.info(
    `Seed ${SEED}: ${tasks.length} changes landed. Of the newest ${runs.length} runs, ${interrupted.length} were interrupted.`,
  );
});
