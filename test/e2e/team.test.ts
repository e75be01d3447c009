import { expect, test } from 'vitest';
import { connectedMachine, joinedMachine, newPlane } from '../support/fixtures.ts';

test('a task made on one machine runs on the other, and reads the same on both', async () => {
  const owner = await connectedMachine((await newPlane()).url, {}, '--max-runs', '0');
  await owner.createCompany();
  const other = await joinedMachine(owner);

  const task = await owner.run('return "done on " + process.env.HOME', { title: 'Zürich – 東京' });

  expect(task).toMatchObject({ status: 'done', title: 'Zürich – 東京', output: `done on ${other.dir}` });
  expect((await owner.runsOf(task)).map(({ runnerId }) => runnerId)).toEqual([other.deviceId]);
  expect(await other.json('task', 'show', task.id)).toEqual(await owner.json('task', 'show', task.id));
  expect(await owner.json('key', 'rotate')).toMatchObject({ epoch: 2, refused: [] });
  expect(await owner.run('return 1')).toMatchObject({ status: 'done' });
});
