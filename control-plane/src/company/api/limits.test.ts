import { LIMITS } from '@company-agents/shared/limits';
import { newKey } from '@company-agents/shared/sealing/cipher';
import { deliveryKeyOf } from '@company-agents/shared/sealing/deliveries';
import { WORKFLOW_LIMITS } from '@company-agents/shared/workflow-limits';
import { expect, test } from 'vitest';
import { withCompany } from '../../../../test/support/company.ts';
import { apply, runsOf } from '../../../../test/support/company-workflows.ts';
import { WebhookReceiver } from '../flows/triggers/webhooks.ts';

const count = ({ sql }, table) => sql.exec(`select count(*) as n from ${table}`).one().n;

/** Copies the newest row until the table has `total`, which real commands would take minutes to do. */
function fill(company, table, total, changes = {}) {
  const { seq, ...row } = company.sql.exec(`select * from ${table} order by seq desc limit 1`).one();
  const values = Object.keys(row).map((name) => ({ id: `id || i`, ...changes })[name] ?? `"${name}"`);
  company.sql.exec(
    `with recursive n(i) as (select 1 union all select i + 1 from n where i < ${total - count(company, table)})
     insert into ${table} ("${Object.keys(row).join('","')}") select ${values} from n, ${table} where seq = ${seq}`,
  );
}

async function webhookOf(company) {
  await company.call('deliveries.publishKey', { body: await deliveryKeyOf({ epoch: 1, key: newKey() }) });
  const fields = { concurrency: 'queue', triggers: [{ kind: 'webhook', signing: 'bearer' }] };
  const [{ triggerId, secret }] = (await apply(company, fields)).webhooks;
  const receiver = new WebhookReceiver((rule) => company.command(rule));
  return (token = secret) =>
    receiver.receive({
      companyId: company.id,
      triggerId,
      headers: { 'content-type': 'application/json', authorization: `Bearer ${token}` },
      body: Buffer.from('{}'),
    });
}

test("a webhook's log drops refusals by their number, and everything by its age", () =>
  withCompany({}, async (company) => {
    const send = await webhookOf(company);
    await send();
    await send('wrong');
    fill(company, 'deliveries', 2 * WORKFLOW_LIMITS.unacceptedDeliveries);
    await send('wrong');
    expect(count(company, "deliveries where status = 'rejected'")).toBe(WORKFLOW_LIMITS.unacceptedDeliveries);
    expect(count(company, "deliveries where status = 'accepted'")).toBe(1);
    company.now += WORKFLOW_LIMITS.deliveryLogDays * 86_400_000 + 1;
    await send('wrong');
    expect(count(company, 'deliveries')).toBe(1);
  }));

test('a full queue of workflow runs refuses a delivery, so that its sender tries again', () =>
  withCompany({}, async (company) => {
    const send = await webhookOf(company);
    await send();
    await send();
    fill(company, 'workflow_runs', WORKFLOW_LIMITS.queuedRuns);
    expect((await send()).status).toBe(202);
    expect(await send()).toEqual({ status: 429, json: expect.stringContaining('10000 runs are queued') });
  }));

test('an outgoing webhook keeps only its newest deliveries', () =>
  withCompany({}, async (company) => {
    // The test company runs no requests, so nothing is sent to this address.
    const body = { url: 'https://receiver.example/hook', events: ['agent.hired'] };
    await company.call('notifications.create', { body });
    await company.hire();
    fill(company, 'notification_deliveries', LIMITS.notificationDeliveries, { number: 'number + i' });
    await company.hire();
    const kept = company.sql.exec('select count(*) as n, min(number) as oldest from notification_deliveries');
    expect(kept.one()).toEqual({ n: LIMITS.notificationDeliveries, oldest: 2 });
  }));

test('one piece of work stops growing at its limit', () =>
  withCompany({}, async (company) => {
    const create = (parentId) => company.call('tasks.create', { body: { title: 'T', parentId } });
    const { id } = await create();
    await create(id);
    fill(company, 'tasks', LIMITS.taskTree + 1);
    await expect(create(id)).rejects.toThrow('can grow to 500 tasks');
  }));

test('a webhook counts wrong signatures apart, so that a flood of them shuts out no real delivery', () =>
  withCompany({}, async (company) => {
    const send = await webhookOf(company);
    for (let n = 0; n < WORKFLOW_LIMITS.rejectionsPerMinute; n++)
      expect((await send('wrong')).status).toBe(401);
    const { rejectionsPerMinute, loggedRefusalsPerMinute } = WORKFLOW_LIMITS;
    for (let n = 0; n <= loggedRefusalsPerMinute; n++) expect((await send('wrong')).status).toBe(429);
    expect(count(company, 'deliveries')).toBe(rejectionsPerMinute + loggedRefusalsPerMinute);
    expect((await send()).status).toBe(202);
    const [{ ratePerMinute }] = await company.call('triggers.list');
    expect(ratePerMinute).toBe(WORKFLOW_LIMITS.deliveriesPerMinute);
  }));

test('past the runs that a workflow has at once, one is queued until another ends', () =>
  withCompany({}, async (company) => {
    const { id: workflowId } = await apply(company, {});
    const start = () => company.call('workflowRuns.create', { workflowId });
    const started = [];
    for (let n = 0; n <= WORKFLOW_LIMITS.activeRuns; n++) started.push(await start());
    const queued = started.filter(({ status }) => status === 'queued');
    expect(queued).toEqual([started.at(-1)]);
    await company.call('workflowRuns.cancel', { workflowRunId: started[0].id });
    expect((await runsOf(company)).at(-1)).toMatchObject({ id: queued[0].id, status: 'running' });
  }));

test("a task's files have a size together, a company's have a number, and so have a request's", () =>
  withCompany({}, async (company) => {
    const { id: taskId } = await company.assign(await company.hire());
    async function upload(bytes) {
      const attachmentId = crypto.randomUUID();
      const body = { taskId, name: 'a.txt', bytes, sha256: '0'.repeat(64) };
      await company.call('uploads.begin', { attachmentId, body });
      if (bytes)
        await company.call('uploads.writePart', { attachmentId, part: '0', body: { base64: 'YQ==' } });
      return attachmentId;
    }
    const attach = (attachmentIds) => company.call('attachments.add', { taskId, body: { attachmentIds } });
    const ids = [];
    for (let n = 0; n <= LIMITS.attachmentsAtOnce; n++) ids.push(await upload(0));
    await expect(attach(ids)).rejects.toThrow(`${LIMITS.attachmentsAtOnce}`);
    await attach(ids.slice(1));

    company.sql.exec('update attachments set bytes = ? where id = ?', LIMITS.taskAttachmentBytes - 1, ids[1]);
    await attach([await upload(1)]);
    await expect(attach([await upload(1)])).rejects.toThrow(`with ${LIMITS.taskAttachmentBytes + 1} bytes`);

    fill(company, 'attachments', LIMITS.companyAttachments - 1, { bytes: '0', expires_at: 'null' });
    await upload(0);
    await expect(upload(0)).rejects.toThrow(`and has ${LIMITS.companyAttachments} with`);
  }));
