import { expect, test } from 'vitest';
import { withCompany } from '../../../../../test/support/company.ts';

const DAY = 86_400_000;
const schedule = { enabled: true, intervalSec: 30 };
const framesOf = (company, type) => company.frames.filter(({ frame }) => frame.type === type);
const start = (company, agent) =>
  company.call('heartbeats.start', {
    agentId: agent.id,
    body: { source: 'interval', task: { id: crypto.randomUUID(), title: 'Beat', description: 'Look' } },
  });

test('a day of idle heartbeats starts no process, writes nothing and sets no alarm', () =>
  withCompany({}, async (company) => {
    company.connect();
    for (let count = 0; count < 3; count++) await company.hire({ runtimeConfig: { schedule } });
    const writes = () => company.sql.exec('select total_changes() as n').one().n;
    const [framesBefore, writesBefore] = [company.frames.length, writes()];
    expect(company.alarmAt).toBe(Number.POSITIVE_INFINITY);
    company.advance(DAY);
    expect([company.frames.length, writes()]).toEqual([framesBefore, writesBefore]);
  }));

test('a standing instruction runs once an interval, and not while the agent has work or is paused', () =>
  withCompany({}, async (company) => {
    company.connect();
    const agent = await company.hire({ runtimeConfig: { schedule, loop: 'Look' } });
    expect((await start(company, agent)).status).toBe('skipped');
    company.advance(30_000);
    expect(framesOf(company, 'heartbeat')).toHaveLength(1);
    const [first, again] = [await start(company, agent), await start(company, agent)];
    expect([first.status, again.status]).toEqual(['started', 'skipped']);

    company.advance(300_000);
    await company.end(await company.runOf({ id: first.taskId }), 'completed');
    await company.call('agents.pause', { agentId: agent.id });
    company.advance(300_000);
    expect(framesOf(company, 'heartbeat')).toHaveLength(1);
    await company.call('agents.resume', { agentId: agent.id });
    company.advance(30_000);
    expect(framesOf(company, 'heartbeat')).toHaveLength(2);
  }));

test('heartbeats that fall while every machine is off become one', () =>
  withCompany({}, async (company) => {
    await company.hire({ runtimeConfig: { schedule, loop: 'Look' } });
    company.advance(DAY);
    expect(company.alarmAt).toBe(Number.POSITIVE_INFINITY);
    company.connect();
    expect(framesOf(company, 'heartbeat')).toHaveLength(1);
  }));
