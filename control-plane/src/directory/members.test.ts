import { env } from 'cloudflare:workers';
import { expect, test, vi } from 'vitest';
import { OPAQUE, TestDevice } from '../../../test/support/directory.ts';

const messageOf = ({ body }) => body.error?.message;

test('of ten machines that race for one invite, one joins', async () => {
  const owner = await TestDevice.founder();
  const invite = await owner.invite();
  const answers = await Promise.all(Array.from({ length: 10 }, () => new TestDevice().redeem(invite)));

  expect(answers.filter(({ status }) => status === 200)).toHaveLength(1);
  expect(answers.filter((answer) => /already been used/.test(messageOf(answer)))).toHaveLength(9);
  expect(await owner.call('members.list')).toHaveLength(2);
});

test('a device may repeat a redemption until it has certified itself, which erases the stored keys', async () => {
  const owner = await TestDevice.founder();
  const invite = await owner.invite({ name: 'Ada', role: 'viewer' });
  const device = new TestDevice();
  const first = await device.redeem(invite);
  expect(first.body).toMatchObject({ member: { name: 'Ada', role: 'viewer' }, sealedKeys: OPAQUE });
  expect(await device.redeem(invite)).toEqual(first);

  const imitator = Object.assign(new TestDevice(), {
    enrolment: { ...new TestDevice().enrolment, id: device.id },
  });
  expect((await imitator.redeem(invite)).status).toBe(409);

  await device.call('keys.certify', { body: { epoch: 1, certificate: OPAQUE } });
  expect(messageOf(await device.redeem(invite))).toMatch(/already been used/);
  const stored = env.DIRECTORY.prepare('select sealed_keys from invites where id = ?').bind(invite.id);
  expect(await stored.first()).toEqual({ sealed_keys: null });
});

test('an invite ends when it expires, is revoked, or somebody is removed', async () => {
  const owner = await TestDevice.founder();
  const leaver = await owner.admit();
  const [expired, revoked, voided] = [await owner.invite(), await owner.invite(), await owner.invite()];
  await env.DIRECTORY.prepare('update invites set expires_at = 1 where id = ?').bind(expired.id).run();
  await owner.call('invites.revoke', { inviteId: revoked.id });
  expect(messageOf(await new TestDevice().redeem(expired))).toMatch(/expired/);
  expect(messageOf(await new TestDevice().redeem(revoked))).toMatch(/revoked/);

  await owner.call('devices.remove', { deviceId: leaver.id });
  expect(messageOf(await new TestDevice().redeem(voided))).toMatch(/revoked/);
});

test('a further device acts for the same member, and a machine that belongs already spends no invite', async () => {
  const owner = await TestDevice.founder();
  const second = await owner.admit({ memberId: owner.memberId });
  expect(await second.call('members.list')).toMatchObject([
    { id: owner.memberId, role: 'owner', current: true },
  ]);

  const invite = await owner.invite();
  expect(messageOf(await second.redeem(invite))).toMatch(/already belongs/);
  expect((await new TestDevice().redeem(invite)).status).toBe(200);
});

test('a company always keeps an owner, even when two remove each other at once', async () => {
  const first = await TestDevice.founder();
  const { memberId, id: deviceId } = first;
  expect(messageOf(await first.request('members.remove', { memberId }))).toMatch(/no owner/);
  expect(messageOf(await first.request('devices.remove', { deviceId }))).toMatch(/no owner/);
  expect(messageOf(await first.request('members.update', { memberId, body: { role: 'viewer' } }))).toMatch(
    /no owner/,
  );

  const second = await first.admit({ role: 'owner' });
  const answers = await Promise.all([
    first.request('members.remove', { memberId: second.memberId }),
    second.request('members.remove', { memberId }),
  ]);
  expect(answers.filter(({ status }) => status === 200)).toHaveLength(1);
});

test('a rotation that was planned before a removal is refused, and one stays due', async () => {
  const owner = await TestDevice.founder();
  const leaver = await owner.admit();
  const publish = ({ revision, holders }) =>
    owner.request('keys.publish', {
      body: {
        epoch: 2,
        revision,
        holders: holders.map(({ id }) => ({ id, certificate: OPAQUE, wrap: OPAQUE })),
      },
    });
  const before = await owner.call('keys.get');
  await owner.call('devices.remove', { deviceId: leaver.id });

  expect((await publish(before)).status).toBe(409);
  const after = await owner.call('keys.get');
  expect(after).toMatchObject({ epoch: 1, rotationDue: true });
  expect((await publish(after)).status).toBe(200);
  expect(await owner.call('keys.get')).toMatchObject({ epoch: 2, rotationDue: false, wraps: [{ epoch: 2 }] });
});

test('a device certifies itself once, so it cannot hold off changes by repeating that', async () => {
  const owner = await TestDevice.founder();
  const viewer = await owner.admit({ role: 'viewer' });
  const certify = (certificate) => viewer.call('keys.certify', { body: { epoch: 1, certificate } });
  await certify(OPAQUE);
  const before = await owner.call('keys.get');
  await certify(`${OPAQUE}2`);
  expect(await owner.call('keys.get')).toEqual(before);
});

test('a removal closes the socket, and every change is audited', async () => {
  const owner = await TestDevice.founder();
  const device = await owner.admit();
  await owner.call('members.update', { memberId: device.memberId, body: { name: 'Ada' } });
  const { socket } = await device.request('runners.link', { headers: { upgrade: 'websocket' } });
  const closed = vi.fn();
  socket.addEventListener('close', closed);
  socket.accept();

  await owner.call('members.remove', { memberId: device.memberId });

  await vi.waitUntil(() => closed.mock.calls.length, 30_000);
  const actions = (await owner.call('audit.list')).map(({ action }) => action).reverse();
  expect(actions).toEqual([
    'company.created',
    'invite.created',
    'device.joined',
    'member.updated',
    'member.removed',
  ]);
});

/** Bindings under which the company's object cannot be told of a change, or its answer is lost. */
const outage = ({ arrives }) => ({
  COMPANY: {
    getByName: (name) => ({
      async reseat(...args) {
        if (arrives) await env.COMPANY.getByName(name).reseat(...args);
        throw Object.assign(new Error('Durable Object is overloaded.'), { overloaded: true });
      },
    }),
  },
});

test.each([{ arrives: false }, { arrives: true }])(
  'changes that are made in an outage are each followed once when it ends: %o',
  async (fault) => {
    const owner = await TestDevice.founder();
    const leaver = await owner.admit();
    const bindings = outage(fault);
    await owner.call('members.update', { memberId: leaver.memberId, body: { role: 'viewer' }, bindings });
    await owner.call('devices.remove', { deviceId: leaver.id, bindings });

    const logs = await Promise.all([owner.call('audit.list'), owner.call('audit.list')]);
    for (const log of logs) {
      expect(log.slice(0, 3)).toMatchObject([
        { action: 'device.removed', subjectId: leaver.id, actor: { id: owner.memberId } },
        { action: 'member.updated', details: { role: 'viewer' } },
        { action: 'device.joined' },
      ]);
    }
    const waiting = env.DIRECTORY.prepare('select * from roster_changes where company_id = ?');
    expect(await waiting.bind(owner.companyId).first()).toBeNull();
  },
);
