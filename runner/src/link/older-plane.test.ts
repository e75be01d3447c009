import { readFileSync } from 'node:fs';
import { json } from 'node:stream/consumers';
import { HEADERS } from '@company-agents/shared/api/headers';
import { routeEntries } from '@company-agents/shared/api/routes';
import { Cipher, newKey } from '@company-agents/shared/sealing/cipher';
import { PLANE_REVISION } from '@company-agents/shared/version';
import { expect, onTestFinished, test } from 'vitest';
import { fieldsOf } from '../../../scripts/fields.js';
import { loopbackServer } from '../../../test/support/loopback.ts';
import { eventForOlderPlane, forOlderPlane, NEWER_FIELDS } from './older-plane.ts';
import { Plane } from './plane.ts';

// `npm run test:upgrade` tries all of this against the release itself.

test('every field of a request that 0.1.0 lacked is listed, so that none can be dropped unseen', () => {
  const path = new URL('../../../test/homes/surfaces/0.1.0.json', import.meta.url);
  const released = JSON.parse(readFileSync(path, 'utf8'));
  const unlisted = routeEntries.flatMap(([name, { method, path, servedBy, query, body }]) => {
    const known = released[`${method} ${path}`]?.split(' ');
    if (!known || servedBy === 'gateway') return [];
    const listed = Object.keys(NEWER_FIELDS[name] ?? {});
    return Object.entries({ query, body })
      .flatMap(([part, schema]) => fieldsOf(schema, 'input').map((field) => part + field))
      .filter((field) => !known.includes(field))
      .filter((field) => !listed.some((each) => `${field.replace('=', '.')}.`.startsWith(`${each}.`)))
      .map((field) => `${name} ${field}`);
  });
  expect(unlisted).toEqual([]);
});

/** Answers as 0.1.0 does, until it is given a revision. */
async function olderPlane() {
  const state = { revision: undefined, bodies: [] };
  const server = await loopbackServer(async (request, response) => {
    if (request.url === '/healthz')
      return response.writeHead(200, state.revision && { [HEADERS.revision]: state.revision }).end('{}');
    if (request.method === 'POST')
      return response.end(JSON.stringify({ id: state.bodies.push(await json(request)) }));
    const error = { code: 'not_found', message: `There is no route GET ${request.url}.` };
    response.writeHead(404).end(JSON.stringify({ error }));
  });
  const companyId = crypto.randomUUID();
  const cipher = new Cipher(companyId, [{ epoch: 1, key: newKey() }]);
  const plane = new Plane(server.url, { device: { token: 'token' }, cipher: () => cipher });
  onTestFinished(() => plane[Symbol.dispose]());
  return Object.assign(state, { call: plane.callsIn(companyId) });
}

test('what an older control plane lacks is refused with the remedy, until the moment that it is upgraded', async () => {
  const plane = await olderPlane();
  const create = (fields) => plane.call('tasks.create', { body: { title: 'T', ...fields } });
  const work = { repository: '/app.git', check: 'true' };
  await expect(create({ work })).rejects.toThrow(/too old for work on a repository.*company-agents deploy/);
  await expect(plane.call('tasks.list', { query: { priority: 'high' } })).rejects.toThrow('too old');
  await expect(plane.call('archives.list', {})).rejects.toMatchObject({ code: 'version_mismatch' });
  expect(plane.bodies).toEqual([]);

  expect(await create({ work: null, attachmentIds: [] })).toMatchObject({
    work: null,
    stage: null,
    attachments: [],
  });
  expect(Object.keys(plane.bodies[0]).filter((key) => /work|attachment/.test(key))).toEqual([]);

  plane.revision = String(PLANE_REVISION);
  await create({ work });
  expect(plane.bodies[1].work).toMatch(/^ca1\./);
});

test.each([
  ['imports.commit', { tasks: [{ work: null }, { work: {} }] }, 'work on a repository'],
  ['companies.update', { settings: { maxRounds: 0 } }, 'rounds of rework'],
  ['notifications.create', { url: 'https://hooks.slack.com/services/T/B/X' }, 'Slack'],
])('%s is refused for what it holds', (name, body, feature) => {
  expect(() => forOlderPlane(name, { params: {}, body })).toThrow(feature);
});

test('a run that stops with money left fails, since an older control plane would start it again for ever', () => {
  const spent = { type: 'ended', outcome: 'budget' };
  expect(eventForOlderPlane(spent)).toEqual(spent);
  expect(eventForOlderPlane({ ...spent, needs: { micros: 1, tokens: 0 } })).toMatchObject({
    outcome: 'failed',
  });
});
