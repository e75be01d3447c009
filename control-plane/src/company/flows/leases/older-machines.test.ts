import { PLANE_REVISION } from '@company-agents/shared/version';
import { expect, test } from 'vitest';
import { withCompany } from '../../../../../test/support/company.ts';

const NEWER = { name: 'newer', workRevision: 0 };

test('a welcome states the revision of the control plane', () =>
  withCompany({}, (company) => {
    company.connect();
    const { frame } = company.frames.find(({ frame }) => frame.type === 'welcome');
    expect(frame.revision).toBe(PLANE_REVISION);
  }));

test('a brief that a machine of 0.1.0 cannot read waits for a newer machine, whose refusal counts', () =>
  withCompany({}, async (company) => {
    const newer = company.connect(NEWER);
    company.disconnect(newer);
    company.connect({ name: 'older' });
    const task = await company.assign(await company.hire({ policy: { models: ['claude-*'] } }));
    await company.end(await company.runOf(task), 'refused');
    expect(await company.task(task)).toMatchObject({
      status: 'blocked',
      attempts: 0,
      statusReason: {
        code: 'brief_too_new',
        message: expect.stringMatching(/on older.*Upgrade company-agents/),
      },
    });

    company.connect({ id: newer, ...NEWER });
    const run = await company.runOf(task);
    expect(run).toMatchObject({ runnerId: newer, status: 'running' });
    await company.end(run, 'refused');
    expect(await company.task(task)).toMatchObject({ status: 'failed', statusReason: { code: 'refused' } });
  }));

test('where every machine is of 0.1.0, a brief that does not open fails its task', () =>
  withCompany({}, async (company) => {
    company.connect();
    const task = await company.assign(await company.hire());
    await company.end(await company.runOf(task), 'refused');
    expect(await company.task(task)).toMatchObject({ status: 'failed', statusReason: { code: 'refused' } });
  }));
