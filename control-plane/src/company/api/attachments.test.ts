import { ATTACHMENT_PART_BYTES } from '@company-agents/shared/contract/attachments';
import { LIMITS } from '@company-agents/shared/limits';
import { expect, test } from 'vitest';
import { withCompany } from '../../../../test/support/company.ts';
import { comment, delegate, inboxOf, keyFor, stateOf } from '../../../../test/support/company-work.ts';

/** Announces a file and sends its first part, which for the default size is all of it. */
async function upload(company, { id: taskId }, { name = 'a.txt', bytes = 3, as = undefined } = {}) {
  const attachmentId = crypto.randomUUID();
  await company.call(
    'uploads.begin',
    { attachmentId, body: { taskId, name, bytes, sha256: '0'.repeat(64) } },
    as,
  );
  if (bytes)
    await company.call('uploads.writePart', { attachmentId, part: '0', body: { base64: 'YWJj' } }, as);
  return attachmentId;
}

async function attach(company, task, options = {}) {
  const attachmentIds = [await upload(company, task, options)];
  await company.call('attachments.add', { taskId: task.id, body: { attachmentIds } }, options.as);
  return attachmentIds[0];
}

const givenTo = async (company, task, as = undefined) =>
  (await company.call('attachments.list', { taskId: task.id }, as)).map(
    ({ from, name }) => `${from} ${name}`,
  );
const rowsIn = ({ sql }, table) => sql.exec(`select count(*) as n from ${table}`).one().n;
const sent = (company, type) => company.frames.filter(({ frame }) => frame.type === type);

test('a task or comment whose upload is not whole is not made, and the upload is deleted in time', () =>
  withCompany({}, async (company) => {
    company.connect();
    const agent = await company.hire();
    const id = crypto.randomUUID();
    const attachmentIds = [
      await upload(company, { id }),
      await upload(company, { id }, { bytes: ATTACHMENT_PART_BYTES + 1 }),
    ];
    await expect(company.assign(agent, { id, attachmentIds })).rejects.toThrow(/Only 1 of the 2 parts/);
    expect([await company.call('tasks.list'), sent(company, 'grant')]).toEqual([[], []]);

    const task = await company.assign(agent, { id, attachmentIds: attachmentIds.slice(0, 1) });
    expect(sent(company, 'grant')[0].frame.grant.hasAttachments).toBe(true);
    await expect(comment(company, task, { attachmentIds })).rejects.toThrow(/Only 1 of the 2 parts/);
    expect(await company.call('comments.list', { taskId: id })).toEqual([]);
    expect((await company.task(task)).attachments).toMatchObject([{ name: 'a.txt', bytes: 3 }]);
    expect(await company.call('fileSets.list')).toEqual([]);

    await company.end(await company.runOf(task), 'completed');
    company.advance(LIMITS.uploadHours * 3_600_000);
    expect([rowsIn(company, 'attachments'), rowsIn(company, 'file_parts')]).toEqual([1, 1]);
    await expect(comment(company, task, { attachmentIds })).rejects.toThrow(/upload the file again/);
  }));

test('files reach a subtask, a mentioned agent and the parent, and no other task', () =>
  withCompany({}, async (company) => {
    company.connect();
    const [lead, helper, guest] = [await company.hire(), await company.hire(), await company.hire()];
    const [parent, other] = [await company.assign(lead), await company.assign(lead)];
    const brief = await attach(company, parent, { name: 'brief.pdf' });
    const [part, sibling] = [await delegate(company, parent, helper), await delegate(company, parent, lead)];
    const asHelper = await company.runOf(part);
    const report = await attach(company, part, { name: 'report.md', as: asHelper });
    const reply = { id: crypto.randomUUID(), agentId: guest.id, title: 'Reply', description: '' };
    await comment(company, part, { mentions: [reply], reopen: false });

    expect(await givenTo(company, part, asHelper)).toEqual(['task report.md', 'parent brief.pdf']);
    expect(await givenTo(company, parent)).toEqual(['task brief.pdf', 'subtask report.md']);
    expect(await givenTo(company, sibling)).toEqual(['parent brief.pdf']);
    expect(await givenTo(company, other)).toEqual([]);
    const asGuest = await keyFor(company, guest);
    expect(await givenTo(company, reply, asGuest)).toEqual(['thread report.md']);
    expect(await givenTo(company, part, asGuest)).toEqual(['task report.md']);

    const read = ({ id: taskId }, attachmentId, as) =>
      company.call('attachments.readPart', { taskId, attachmentId, part: '0' }, as);
    expect(await read(part, brief, asHelper)).toEqual({ base64: 'YWJj' });
    expect(await read(reply, report, asGuest)).toEqual({ base64: 'YWJj' });
    await expect(read(part, brief, asGuest)).rejects.toThrow(/no attachment/);
    await expect(read(parent, brief, asGuest)).rejects.toThrow(/not this agent's/);
  }));

test('an upload is only for its maker and its task, and cannot change once it is attached', () =>
  withCompany({}, async (company) => {
    const agent = await company.hire();
    const as = await keyFor(company, agent);
    const [task, foreign] = [await company.assign(agent), await company.assign(await company.hire())];
    const attachmentId = await upload(company, task);
    const write = (who, base64 = 'YWJj', part = '0') =>
      company.call('uploads.writePart', { attachmentId, part, body: { base64 } }, who);
    const remove = (id, who) =>
      company.call('attachments.remove', { taskId: task.id, attachmentId: id }, who);

    await expect(upload(company, foreign, { as })).rejects.toThrow(/not this agent's/);
    await expect(write(as)).rejects.toThrow(/You have no upload/);
    await expect(write(undefined, 'A'.repeat(400))).rejects.toThrow(/larger than/);
    await expect(write(undefined, 'YWJj', '1')).rejects.toThrow(/has 1 parts/);
    await expect(comment(company, task, { attachmentIds: [attachmentId] }, as)).rejects.toThrow(/no upload/);
    await expect(comment(company, foreign, { attachmentIds: [attachmentId] })).rejects.toThrow(
      /was made for/,
    );
    await comment(company, task, { attachmentIds: [attachmentId] });
    await expect(write()).rejects.toThrow(/cannot be changed/);
    await expect(remove(attachmentId, as)).rejects.toThrow(/only the files that it attached/);
    await remove(await attach(company, task, { as }), as);
    await remove(attachmentId);
    expect([rowsIn(company, 'attachments'), rowsIn(company, 'file_parts')]).toEqual([0, 0]);
  }));

test('a machine that would drop attachments gets other work, and the task says why it waits', () =>
  withCompany({}, async (company) => {
    const old = company.connect({ takesAttachments: undefined });
    const agent = await company.hire({ runtimeConfig: { schedule: { maxConcurrentRuns: 5 } } });
    const id = crypto.randomUUID();
    const first = await company.assign(agent, { id, attachmentIds: [await upload(company, { id })] });
    const plain = await company.assign(agent);
    expect(await stateOf(company, first)).toBe('todo machine_too_old');
    expect(await inboxOf(company)).toHaveLength(1);
    const run = await company.runOf(plain);
    expect(run.runnerId).toBe(old);

    // The later comment is kept back too, or seeing it would mark the first as read.
    await comment(company, plain, { attachmentIds: [await upload(company, plain)] });
    await comment(company, plain);
    expect(sent(company, 'comment')).toEqual([]);
    await company.end(run, 'completed');
    expect(await stateOf(company, plain)).toBe('todo machine_too_old');

    await company.call('attachments.remove', { taskId: id, attachmentId: first.attachments[0].id });
    expect((await company.runOf(first)).runnerId).toBe(old);
    const newer = company.connect();
    expect((await company.runOf(plain)).runnerId).toBe(newer);
  }));

test('the files of a task, of a company, and those not attached yet each have a limit', () =>
  withCompany({}, async (company) => {
    const task = await company.assign(await company.hire());
    for (let n = 0; n < LIMITS.taskAttachments; n++) await attach(company, task, { bytes: 0 });
    await expect(attach(company, task)).rejects.toThrow(/A task can have 100 attachments/);
    const large = { bytes: LIMITS.attachmentBytes };
    for (let n = 1; n * large.bytes < LIMITS.companyAttachmentBytes; n++) await upload(company, task, large);
    await expect(upload(company, task, large)).rejects.toThrow(/Make room with/);
    company.advance(LIMITS.uploadHours * 3_600_000);
    for (let n = 0; n < LIMITS.pendingUploads; n++) await upload(company, task);
    await expect(upload(company, task)).rejects.toThrow(/are not attached yet/);
  }));
