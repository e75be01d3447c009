import { spawn } from 'node:child_process';
import { closeSync, lstatSync, openSync, readdirSync, readFileSync, renameSync, symlinkSync } from 'node:fs';
import { request } from 'node:http';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { newMachine, sharedMachine } from '../../support/fixtures.ts';
import { BIN, ROOT, until } from '../../support/machine.ts';

const machine = sharedMachine();

const codeOf = (url) => url.match(/#sign-in=(\S+)/)[1];
const signIn = (code, headers = {}) =>
  fetch(`${machine.gateway.url}/sign-in`, {
    method: 'POST',
    headers: { authorization: `Bearer ${code}`, ...headers },
  });
const statusWith = async (token) => (await machine.request('GET', '/api/machine', undefined, token)).status;

describe('signing in', () => {
  test('the link from up gives one session, which is no cookie and ends on signing out', async () => {
    const code = codeOf(await until(() => machine.output.match(/Dashboard: (\S+)\n/)?.[1]));
    expect(await statusWith(code)).toBe(401);

    const response = await signIn(code);
    const { token } = await response.json();
    expect(response.headers.has('set-cookie')).toBe(false);
    expect(await statusWith(token)).toBe(200);
    expect((await signIn(code)).status).toBe(401);

    await machine.request('DELETE', '/api/session', undefined, token);
    expect(await statusWith(token)).toBe(401);
  });

  test('a page on another port cannot spend the link from open', async () => {
    const code = codeOf((await machine.json('open')).url);
    expect((await signIn(code, { origin: 'http://127.0.0.1:1' })).status).toBe(403);
    expect((await signIn(code, { origin: machine.gateway.url })).status).toBe(201);
  });

  test('an agent can make no link and change no setting', async () => {
    await machine.createCompany();
    const task = await machine.run(
      `return [(await api('POST', '/api/sign-in-links')).status, (await api('PATCH', '/api/machine/settings', {})).status]`,
    );
    expect(task.output).toEqual([403, 403]);
  });

  test('up writes no link to a file', async () => {
    const other = newMachine();
    const path = join(other.dir, 'up.log');
    const log = openSync(path, 'w');
    other.process = spawn(process.execPath, [BIN, 'up', '--port', '0'], {
      env: other.env,
      stdio: ['ignore', log, log],
    });
    closeSync(log);
    await expect.poll(() => readFileSync(path, 'utf8')).toContain('Dashboard: run `company-agents open`');
    expect(readFileSync(path, 'utf8')).not.toContain('#sign-in');
  });
});

describe('the files', () => {
  test('come with a policy that allows only their own origin', async () => {
    const response = await fetch(`${machine.gateway.url}/c/abc/tasks/1`);
    const policy = response.headers.get('content-security-policy');
    expect(await response.text()).toContain('<div id="root">');
    expect(policy).toMatch(/default-src 'none'.*frame-ancestors 'none'/);
    expect(policy).not.toMatch(/unsafe|\*|https?:|data:/);
    expect((await fetch(`${machine.gateway.url}/assets/..%2F..%2Fcli.js`)).status).toBe(404);
  });

  test('are refused under a foreign Host', async () => {
    const response = await new Promise((resolve) =>
      request(machine.gateway.url, { headers: { host: 'example.test' } }, resolve).end(),
    );
    expect(response.resume().statusCode).toBe(403);
  });

  test('hold none of the validator', () => {
    const assets = join(ROOT, 'dist/dashboard/assets');
    const scripts = readdirSync(assets).filter((name) => name.endsWith('.js'));
    const script = scripts.map((name) => readFileSync(join(assets, name), 'utf8')).join('');
    expect(script.includes('ZodError')).toBe(false);
  });
});

describe('settings', () => {
  const path = join(machine.instance, 'config.json');
  const update = (body) => machine.request('PATCH', '/api/machine/settings', body);
  const CONFIG =
    '// My laptop\r\n{\r\n\t// Fans get loud\r\n\t"maxRuns": 2,\r\n\t"labels": ["eu"], // for the GDPR\r\n}\r\n';

  test.each([
    ['UTF-8', Buffer.from(CONFIG)],
    ['UTF-16', Buffer.from(`\ufeff${CONFIG}`, 'utf16le')],
  ])('a change to a %s file keeps its comments, and takes effect', async (_, bytes) => {
    machine.writeConfig(bytes);
    const price = { input: 1, output: 2 };
    const { body } = await update({
      maxRuns: 3,
      runsDir: null,
      retention: { logDays: 5 },
      prices: { 'local/m.1': price },
    });
    expect(body).toMatchObject({
      maxRuns: 3,
      retention: { logDays: 5, failedDays: 7 },
      prices: { 'local/m.1': price },
    });
    expect(readFileSync(path, 'utf8')).toMatch(
      /^\/\/ My laptop\r\n.*Fans get loud\r\n\t"maxRuns": 3,.*, \/\/ for the GDPR\r\n/s,
    );
    expect((await machine.get('/api/machine')).maxRuns).toBe(3);
    expect((await update({ prices: { 'local/m.1': null } })).body.prices).toEqual({});
  });

  test.each([
    [CONFIG, { maxRuns: -1 }, 'maxRuns'],
    [CONFIG, { runsDir: 'runs' }, 'must be an absolute path'],
    [CONFIG, { adapters: {} }, 'adapters'],
    ['{ "maxRuns": ', { maxRuns: 1 }, 'is not valid JSON'],
  ])(
    'a bad change or a broken file is refused, and nothing is written: %#',
    async (config, change, cause) => {
      machine.writeConfig(config);
      expect(await update(change)).toMatchObject({
        status: 400,
        body: { error: { message: expect.stringContaining(cause) } },
      });
      expect(readFileSync(path, 'utf8')).toBe(config);
    },
  );

  test('a config that is a link stays one', async () => {
    const real = join(machine.dir, 'dotfile.json');
    machine.writeConfig('// Nothing yet');
    renameSync(path, real);
    symlinkSync(real, path);
    expect((await update({ maxRuns: 5 })).body.maxRuns).toBe(5);
    expect(lstatSync(path).isSymbolicLink()).toBe(true);
    expect(readFileSync(real, 'utf8')).toContain('// Nothing yet');
  });
});
