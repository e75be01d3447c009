import { expect, test } from 'vitest';
import { connectedMachine, joinedMachine, newPlane } from '../../support/fixtures.ts';
import { scriptAdapter, until } from '../../support/machine.ts';

test("a machine that accepts only its owner's tasks runs a colleague's edit only once the owner adopts it", async () => {
  const owner = await connectedMachine((await newPlane()).url);
  await owner.createCompany();
  const [{ id: ownerId }] = await owner.get('/members');
  owner.writeConfig({ accept: { members: [ownerId] }, adapters: { script: scriptAdapter() } });
  const colleague = await joinedMachine(owner, { invite: { role: 'operator' } }, '--max-runs', '0');
  await until(async () => (await owner.get('/runners')).some(({ accepts }) => accepts.members));
  const task = await owner.run("return 'mine'");

  await colleague.api('PATCH', `/tasks/${task.id}`, { description: "return 'theirs'" });
  for (let count = 0; count < 2; count++) {
    expect(await colleague.api('POST', `/tasks/${task.id}/retry`, {})).toMatchObject({
      status: 'todo',
      statusReason: { message: expect.stringContaining('does not accept text written by') },
    });
  }
  expect(await owner.runsOf(task)).toHaveLength(1);
  expect((await owner.cli('inbox')).stdout).toContain('company-agents task retry 1');

  await owner.json('task', 'retry', '1');
  expect(await owner.settled(task)).toMatchObject({ status: 'done', output: 'theirs' });
});
