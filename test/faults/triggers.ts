import { expect } from 'vitest';
import { loopbackServer } from '../support/loopback.ts';
import { until } from '../support/machine.ts';
import { deliver } from '../support/workflows.ts';

const MINUTE_MS = 60_000;

/** A routine that fires every minute and on a webhook, with a notification for each firing. */
export async function startTriggers(owner, agent) {
  const notified = new Set();
  const receiver = await loopbackServer((request, response) => {
    notified.add(request.headers['webhook-id']);
    response.end();
  });
  await owner.api('POST', '/notifications', { url: receiver.url, events: ['workflow_run.created'] });
  const { triggers, webhooks } = await owner.api('POST', '/routines', {
    title: 'Triggered',
    assigneeAgentId: agent.id,
    concurrency: 'queue',
    triggers: [
      { kind: 'schedule', cronExpression: '* * * * *', catchUp: 'all' },
      { kind: 'webhook', signing: 'github' },
    ],
  });
  const schedule = triggers.find(({ kind }) => kind === 'schedule');
  const sending = [];

  return {
    /** As a person would, this redelivers until the delivery is accepted, and then never again. */
    sendWebhook() {
      const id = crypto.randomUUID();
      const accepted = async () => {
        const status = await deliver(webhooks[0], {}, id).catch(() => 503);
        expect([202, 503]).toContain(status);
        return status === 202 && id;
      };
      sending.push(until(accepted, 5 * MINUTE_MS));
    },

    /** Returns how many runs were started. */
    async stopAndCheck() {
      const sent = await Promise.all(sending);
      const isUpToDate = ({ id, firedCount, nextRunAt }) =>
        id === schedule.id && firedCount && Date.parse(nextRunAt) > Date.now();
      await until(async () => (await owner.get('/triggers')).some(isUpToDate), 2 * MINUTE_MS);
      const { firedCount } = await owner.api('PATCH', `/triggers/${schedule.id}`, { enabled: false });

      const runs = (await owner.get('/workflow-runs?limit=500')).reverse();
      const from = (source) => runs.filter((run) => run.source === source);
      expect(from('schedule').map(({ firedAt }) => Date.parse(firedAt))).toEqual(
        Array.from(
          { length: firedCount },
          (_, minute) => Date.parse(schedule.nextRunAt) + minute * MINUTE_MS,
        ),
      );
      const deliveries = await owner.get('/deliveries?status=accepted&limit=500');
      expect(deliveries.map(({ externalId }) => externalId).sort()).toEqual(sent.sort());
      expect(from('webhook')).toHaveLength(sent.length);
      await expect.poll(() => notified.size, { timeout: 2 * MINUTE_MS }).toBe(runs.length);
      return runs.length;
    },
  };
}
