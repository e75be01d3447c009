import { expect, test } from 'vitest';
import { withCompany } from '../../../../test/support/company.ts';
import { readRun, startWorkflow, step } from '../../../../test/support/company-workflows.ts';

const withWorker = (scenario) =>
  withCompany({ settings: { retryBackoffSec: 0 } }, async (company) => {
    company.connect();
    const agent = await company.hire();
    return scenario(
      company,
      agent,
      async () => (await company.call('agents.get', { agentId: agent.id })).status,
    );
  });

test('an agent that says that it could not do a task is never stopped for it', () =>
  withWorker(async (company, agent, status) => {
    for (let count = 0; count < 5; count++)
      await company.end(await company.runOf(await company.assign(agent)), 'failed');
    expect(await status()).toBe('idle');
  }));

test('a step with five retries gets all six attempts before the breaker trips, and its run ends', () =>
  withWorker(async (company, _, status) => {
    const { run, tasks } = await startWorkflow(company, { steps: [step('a', { retries: 5 })] });
    for (let attempt = 0; attempt < 6; attempt++) {
      expect(await status()).toBe('running');
      await company.end(await company.runOf(tasks[0]), 'crash');
    }
    expect(await readRun(company, run)).toMatchObject({
      status: 'failed',
      statusReason: { message: expect.stringContaining('attempt 6 of 6') },
    });
    expect(await status()).toBe('error');
  }));

test("when other tasks' crashes trip the breaker, the inbox says why and how many wait, and a resume frees them", () =>
  withWorker(async (company, agent) => {
    const { tasks } = await startWorkflow(company, { steps: [step('a', { retries: 5 })] });
    tasks.push(await company.assign(agent), await company.assign(agent));
    for (const run of await company.running()) await company.end(run, 'crash');
    for (const run of await company.running()) await company.end(run, 'crash');
    expect(await company.call('inbox.list')).toMatchObject([
      {
        kind: 'agent_error',
        waitingTasks: 3,
        summary: expect.stringMatching(/3 tasks waiting.*runs failed.*agent resume worker/),
      },
    ]);
    await company.call('agents.resume', { agentId: agent.id });
    expect(await company.running()).toHaveLength(tasks.length);
  }));
