import { routeEntries } from '@company-agents/shared/api/routes';
import { beforeAll, describe, expect, test } from 'vitest';
import { request, SETUP_TOKEN, TestDevice } from '../../../test/support/directory.ts';

const served = routeEntries.filter(([, route]) => route.servedBy !== 'gateway');
const namesOf = (entries) => entries.map(([name]) => name).sort();
const inCompany = ({ access }) => ['viewer', 'operator', 'owner'].includes(access);
const needsToken = (route) => inCompany(route) || ['setup', 'pass', 'device'].includes(route.access);

let owner: TestDevice;
let tokens: Record<string, string | undefined>;

beforeAll(async () => {
  owner = await TestDevice.founder();
  const removed = await owner.admit({ role: 'owner' });
  const moved = await TestDevice.founder();
  await moved.redeem(await owner.invite({ role: 'owner' }));
  await owner.call('devices.remove', { deviceId: removed.id });
  await owner.call('members.remove', { memberId: moved.memberId });
  tokens = {
    none: undefined,
    setup: SETUP_TOKEN,
    stranger: (await TestDevice.founder()).token,
    removed: removed.token,
    removedHereOnly: moved.token,
    viewer: (await owner.admit({ role: 'viewer' })).token,
    operator: (await owner.admit({ role: 'operator' })).token,
    invite: (await owner.invite({ role: 'owner' })).token,
  };
});

/** The error expected for each token. Undefined means that the request reaches the route. */
function refusals(route) {
  const { access } = route;
  const device = (inside) => (access === 'device' ? undefined : inCompany(route) ? inside : 401);
  return {
    none: 401,
    removed: 401,
    setup: access === 'setup' ? undefined : 401,
    invite: access === 'pass' ? undefined : 401,
    stranger: device(404),
    removedHereOnly: device(404),
    viewer: device(access === 'viewer' ? undefined : 403),
    operator: device(access === 'owner' ? 403 : undefined),
  };
}

describe.each(served.filter(([, route]) => needsToken(route)))('%s', (name, route) => {
  test('gives each token only what it should', async () => {
    const ids = [...route.path.matchAll(/:(\w+)/g)].map(([, param]) => [param, crypto.randomUUID()]);
    // No route takes this body, so one that lets a token through still changes nothing.
    const input = { ...Object.fromEntries(ids), companyId: owner.companyId, body: route.body && [[]] };
    for (const [who, refusal] of Object.entries(refusals(route))) {
      const { status, body } = await request(tokens[who], name, input);
      const hidden = /belongs to no company/.test(body?.error?.message ?? '');
      const atTheDoor = status === 401 || status === 403 || hidden ? status : undefined;
      expect(atTheDoor, `${who}: ${JSON.stringify(body)}`).toBe(refusal);
      expect(status, who).toBeLessThan(500);
    }
  });
});

test('every route under a company asks for a role in it, and no other route does', () => {
  const underCompany = served.filter(([, { path }]) => path.startsWith('/api/companies/:companyId'));
  expect(namesOf(underCompany)).toEqual(namesOf(served.filter(([, route]) => inCompany(route))));
});

test('the only route that needs no token receives webhooks, which carry their own proof', () => {
  expect(namesOf(served.filter(([, route]) => !needsToken(route)))).toEqual(['deliveries.receive']);
});

test("a viewer may write nothing but their own device's certificate", () => {
  const writes = served.filter(([, { access, method }]) => access === 'viewer' && method !== 'GET');
  expect(namesOf(writes)).toEqual(['keys.certify']);
});

test('a joined device cannot restore a company', async () => {
  const body = { companyId: crypto.randomUUID(), snapshotId: crypto.randomUUID(), part: 0, base64: '' };
  expect((await request(tokens.operator, 'restores.upload', { body })).status).toBe(403);
});

test("an owner cannot reach another company's records by their ids", async () => {
  const stranger = await TestDevice.founder();
  const { id: inviteId } = await owner.invite();
  const { memberId, id: deviceId } = owner;
  for (const [name, input] of [
    ['members.update', { memberId, body: { role: 'viewer' } }],
    ['members.remove', { memberId }],
    ['devices.remove', { deviceId }],
    ['invites.revoke', { inviteId }],
  ]) {
    expect((await stranger.request(name, input)).status, name).toBe(404);
  }
  await expect(stranger.invite({ memberId })).rejects.toThrow(/no member/);
});
