import { expect, test } from 'vitest';
import { withCompany } from '../../../../test/support/company.ts';
import { apply, prepareDue, runsOf, step } from '../../../../test/support/company-workflows.ts';
import { followRoster } from './roster.ts';

const change = (company, seats, action, memberRoles, details = {}) =>
  company.command((ctx) =>
    followRoster(ctx, seats, { action, subjectId: crypto.randomUUID(), details, memberRoles }),
  );

test('nothing waits for a machine that was removed', () =>
  withCompany({}, async (company) => {
    const leaver = company.connect();
    const task = await company.assign(await company.hire());
    await company.spend(await company.runOf(task), 1000);
    await company.call('agents.pause', { agentId: task.assigneeAgentId });
    await company.end(await company.runOf(task), 'rate_limited');
    await company.call('agents.resume', { agentId: task.assigneeAgentId });
    const workflow = await apply(company, { steps: [step('a'), step('b')] });
    await company.call('workflowRuns.create', { workflowId: workflow.id });
    await prepareDue(company);

    company.disconnect(leaver);
    company.contact.clear();
    const stayer = company.connect();
    change(company, { [stayer]: 'owner' }, 'device.removed', {});
    expect((await company.runOf(task)).runnerId).toBe(stayer);
    expect(await runsOf(company)).toMatchObject([
      { status: 'failed', statusReason: { code: 'workspace_lost' } },
    ]);
    expect(await company.call('runners.list')).toMatchObject([{ id: stayer }]);
  }));

test("agent keys and outgoing webhooks end with their maker's right to them", () =>
  withCompany({}, async (company) => {
    const { id: agentId } = await company.hire();
    await company.call('agentKeys.register', {
      agentId,
      body: { id: crypto.randomUUID(), name: 'k', tokenHash: 'a'.repeat(64) },
    });
    await company.call('notifications.create', {
      body: { url: 'https://example.com/hook', events: ['task.done'] },
    });
    const standing = async (roles) => {
      change(company, {}, 'member.updated', roles);
      const [[key], [hook]] = [
        await company.call('agentKeys.list', { agentId }),
        await company.call('notifications.list'),
      ];
      return [!key.revokedAt, hook.enabled];
    };
    expect(await standing({ [company.owner.memberId]: 'owner' })).toEqual([true, true]);
    expect(await standing({ [company.owner.memberId]: 'operator' })).toEqual([true, false]);
    expect(await standing({})).toEqual([false, false]);
  }));

test('a rotation drops a webhook key that was published for an epoch to come', () =>
  withCompany({}, async (company) => {
    const publish = (epoch) =>
      company.call('deliveries.publishKey', { body: { epoch, publicKey: 'A'.repeat(43) } });
    await publish(1000);
    change(company, {}, 'key.rotated', {}, { epoch: 2 });
    expect(await publish(2)).toEqual({ epoch: 2 });
  }));
