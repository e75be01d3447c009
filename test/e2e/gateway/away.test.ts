import { once } from 'node:events';
import { createServer } from 'node:http';
import jsQR from 'jsqr';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { launchChromium, openDashboard } from '../../support/browser.ts';
import { sharedMachine } from '../../support/fixtures.ts';
import { until } from '../../support/machine.ts';
import { tlsProxy } from '../../support/tls-proxy.ts';

const NAME = 'laptop.example.test';
const machine = sharedMachine();
let browser = null;
let proxy = null;

beforeAll(async () => {
  browser = await launchChromium(`--host-resolver-rules=MAP ${NAME} 127.0.0.1`, '--no-proxy-server');
  proxy = await tlsProxy(machine, NAME);
  await machine.createCompany();
});
afterAll(() => Promise.all([browser?.close(), proxy?.close()]));

const codeOf = (url) => url.split('#sign-in=')[1];
const tokenIn = (page) => page.evaluate(() => localStorage.getItem('company-agents.v1.session'));
const statusOf = async (...request) => (await proxy.request(...request)).status;

/** Reads the printed code as a camera would: a block is light, and a character holds two modules. */
function scan(printed) {
  const SCALE = 4;
  const rows = printed
    .split('\n')
    .filter((line) => /^[█▀▄ ]+$/.test(line))
    .flatMap((line) => ['█▀', '█▄'].map((light) => [...line].map((each) => light.includes(each))));
  const pixels = rows.flatMap((row) =>
    Array(SCALE).fill(row.flatMap((light) => Array(SCALE * 4).fill(light ? 255 : 0))),
  );
  return jsQR(Uint8ClampedArray.from(pixels.flat()), rows[0].length * SCALE, rows.length * SCALE).data;
}

async function signInPhone() {
  const { url } = await machine.json('open', '--phone', proxy.url);
  return JSON.parse((await proxy.request('POST', '/sign-in', codeOf(url))).body).token;
}

describe('a phone', () => {
  test('is refused until the owner names an HTTPS address', async () => {
    expect(await statusOf('GET', '/')).toBe(403);
    expect((await machine.cli('open', '--phone')).stderr).toContain('open --phone https://ADDRESS');
    for (const phoneUrl of [`http://${NAME}`, `https://${NAME}/agents`, `https://me:pw@${NAME}`])
      expect((await machine.request('PATCH', '/api/machine/settings', { phoneUrl })).status).toBe(400);
  });

  test('signs in by the QR code, once, and decides an approval at 390 px', async () => {
    const task = await machine.assign(
      `await call('request_approval', { reason: 'Deploy to production', wait: false }); await forever()`,
    );
    const [approval] = await until(async () => {
      const pending = await machine.get('/approvals?status=pending');
      return pending.length && pending;
    });
    const link = scan((await machine.cli('open', '--phone', proxy.url.toUpperCase())).stdout);
    const phone = { viewport: { width: 390, height: 844 }, isMobile: true, hasTouch: true };
    const page = await browser.newPage({ ...phone, ignoreHTTPSErrors: true });
    await page.goto(link);
    await page.getByText('Deploy to production').first().waitFor();
    expect(new URL(page.url()).origin).toBe(proxy.url);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(390);
    await page
      .getByRole('button', { name: /^Approve/ })
      .first()
      .tap();

    await until(async () => (await machine.get(`/approvals/${approval.id}`)).status !== 'pending');
    expect((await machine.get(`/approvals/${approval.id}`)).decision.approved).toBe(true);
    await machine.api('POST', `/tasks/${task.id}/cancel`);
    expect(await statusOf('POST', '/sign-in', codeOf(link))).toBe(401);
    await page.close();
  });

  test("has the only kind of token that its address takes: an agent's and the operator's are refused", async () => {
    const session = await signInPhone();
    const [told, finish] = [machine.mailbox(), machine.mailbox()];
    const task = await machine.assign(`${told.post('process.env.CA_LEASE_TOKEN')} ${finish.wait}`);
    const { token: key } = await machine.api('POST', `/agents/${task.assigneeAgentId}/keys`, { name: 'Key' });
    const path = `/api/companies/${machine.companyId}/tasks/${task.id}`;
    expect(await statusOf('GET', path, session)).toBe(200);
    for (const token of [await told.read(), key, machine.gateway.token]) {
      expect((await machine.request('GET', path, undefined, token)).status).toBe(200);
      expect(await statusOf('GET', path, token)).toBe(401);
      expect(await statusOf('POST', '/mcp', token)).toBe(401);
      expect(await statusOf('GET', path, token, { host: new URL(machine.gateway.url).host })).toBe(403);
    }
    finish.open();
  });

  test('is refused under another host or origin, and can let no other browser in', async () => {
    const session = await signInPhone();
    expect(await statusOf('GET', '/api/machine', session, { host: 'other.example.test' })).toBe(403);
    expect(await statusOf('GET', '/api/machine', session, { origin: 'https://other.example.test' })).toBe(
      403,
    );
    expect(await statusOf('POST', '/api/phone-sign-in-links', session)).toBe(403);
    expect(await statusOf('POST', '/api/sign-in-links', session)).toBe(403);
    const { url } = await machine.api('POST', '/api/sign-in-links');
    expect(await statusOf('POST', '/sign-in', codeOf(url))).toBe(401);
  });

  test('is signed out for good when phone access is turned off', async () => {
    const session = await signInPhone();
    await machine.json('open', '--phone', 'off');
    expect(await statusOf('GET', '/api/machine', session)).toBe(403);
    await machine.api('PATCH', '/api/machine/settings', { phoneUrl: proxy.url });
    expect(await statusOf('GET', '/api/machine', session)).toBe(401);
  });
});

test('an open page outlives a restart, tells nothing to what held the port meanwhile, and can be revoked', async () => {
  await machine.json('session', 'revoke', '--all');
  const page = await openDashboard(browser, machine);
  await page.visit('/tasks');
  const [token, { port }] = [await tokenIn(page), new URL(machine.gateway.url)];
  await machine.stop();

  const heard = [];
  const squatter = createServer((request, response) => {
    heard.push(request.headers.authorization);
    response.end('{}');
  });
  await once(squatter.listen(port, '127.0.0.1'), 'listening');
  await until(() => heard.length >= 2).finally(() => squatter.close().closeAllConnections());
  expect(heard.join()).not.toContain(token);

  await machine.up('--port', port);
  await machine.api('POST', '/tasks', { title: 'Made after the restart' });
  await page.see('Made after the restart');

  const [session, ...others] = await machine.json('session', 'list');
  expect([session.browser, others]).toEqual([expect.stringMatching(/^Chrome on /), []]);
  await machine.json('session', 'revoke', session.id.slice(0, 8));
  await page.see('company-agents open');
  expect((await machine.request('GET', '/api/machine', undefined, token)).status).toBe(401);
});
