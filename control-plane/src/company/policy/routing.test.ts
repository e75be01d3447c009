import { expect, test } from 'vitest';
import { withCompany } from '../../../../test/support/company.ts';
import { readRun, startWorkflow, step } from '../../../../test/support/company-workflows.ts';

test.each([
  [{ company: false }, 'work for this company'],
  [{ adapters: [] }, 'the adapter "script"'],
  [{ agents: ['someone-else'] }, 'the agent worker'],
  [{ members: ['agents', 'system'] }, 'tasks made by member'],
])('a machine that accepts %j is granted nothing, and the task says why', (accepts, why) =>
  withCompany({}, async (company) => {
    company.connect({ accepts });
    const task = await company.assign(await company.hire());
    expect(task.statusReason.code).toBe('not_accepted');
    expect(task.statusReason.message).toContain(`laptop does not accept ${why}`);

    const willing = company.connect({
      accepts: { agents: ['worker'], adapters: ['script'], members: [company.owner.memberId] },
    });
    expect(await company.runOf(task)).toMatchObject({ runnerId: willing, fencingToken: 1 });
  }),
);

test('a task goes to the machine with the most free slots that has its labels, or to the one it is pinned to', () =>
  withCompany({}, async (company) => {
    const [gpu, big, small] = [{ labels: ['gpu'], slots: 2 }, { slots: 8 }, { slots: 1 }].map((offer) =>
      company.connect(offer),
    );
    const place = async (placement) => company.assign(await company.hire(), { placement });
    const machineFor = async (placement) => (await company.runOf(await place(placement))).runnerId;
    expect(await machineFor({})).toBe(big);
    expect(await machineFor({ labels: ['gpu'] })).toBe(gpu);
    expect(await machineFor({ runnerId: small })).toBe(small);
    expect((await place({ runnerId: small })).statusReason.code).toBe('no_slot');
    company.disconnect(small);
    expect((await place({ runnerId: small })).statusReason.code).toBe('pinned_offline');
  }));

test('only a machine whose slots other companies hold is asked for one', () =>
  withCompany({}, async (company) => {
    company.connect({ slots: 0 });
    const shared = company.connect({ slots: 0, slotsElsewhere: 2 });
    await company.assign(await company.hire());
    const asked = company.frames.filter(({ frame }) => frame.type === 'slot_wanted');
    expect(new Set(asked.map(({ runnerId }) => runnerId))).toEqual(new Set([shared]));
  }));

test('a step whose agent is pinned away from the workspace says so, and starts once it is unpinned', () =>
  withCompany({}, async (company) => {
    const [home, gpu] = [company.connect(), company.connect({ name: 'gpu-box', slots: 1 })];
    await company.hire();
    const pinned = await company.hire({ name: 'Pinned', placement: { runnerId: gpu } });
    const { run, tasks } = await startWorkflow(company, {
      steps: [step('a'), step('b', { agent: 'pinned' })],
    });
    await company.end(await company.runOf(tasks[0]), 'completed');
    const second = { id: (await readRun(company, run)).steps[1].taskId };
    const [{ summary }] = await company.call('inbox.list');
    expect(summary).toMatch(
      /^pinned is pinned to gpu-box, .* on laptop\. .* agent update pinned --pin none$/,
    );
    await company.call('agents.update', { agentId: pinned.id, body: { placement: {} } });
    expect((await company.runOf(second)).runnerId).toBe(home);
  }));
