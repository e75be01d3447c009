import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { connect } from 'node:net';
import { basename, dirname, join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { TLSSocket } from 'node:tls';
import { StreamableHTTPServerTransport } from '@modelcontextprotocol/sdk/server/streamableHttp.js';
import { expect, onTestFinished, test } from 'vitest';
import { billing, billOf } from '../support/billing.ts';
import { newModel } from '../support/claude.ts';
import { connectedMachine, newMachine, newPlane } from '../support/fixtures.ts';
import { loopbackServer } from '../support/loopback.ts';
import { BIN } from '../support/machine.ts';
import { newServer } from '../support/mcp-server.js';
import { ASK, meteredScripts } from '../support/metered.ts';
import { apply, git, newRepository, reached, start, step } from '../support/workflows.ts';

const NEW_NETWORK = ['--user', '--map-root-user', '--net'];
const canIsolate = spawnSync('unshare', [...NEW_NETWORK, 'true']).status === 0;

/** A proxy that alone knows where each name is. It stands in for each server's TLS too. */
async function startProxy(folder, urls) {
  const [key, cert, path] = ['key.pem', 'cert.pem', 'proxy.sock'].map((name) => join(folder, name));
  const names = `subjectAltName=${Object.keys(urls).map((name) => `DNS:${name}`)}`;
  const selfSigned = 'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days 1 -subj /CN=test';
  execFileSync('openssl', [...selfSigned.split(' '), '-addext', names, '-keyout', key, '-out', cert], {
    stdio: 'ignore',
  });
  const asked = new Set();
  const server = createServer().on('connect', ({ url }, socket) => {
    const [name] = url.split(':');
    asked.add(name);
    if (!urls[name]) return socket.destroy();
    socket.write('HTTP/1.1 200 OK\r\n\r\n');
    const secure = new TLSSocket(socket, {
      isServer: true,
      key: readFileSync(key),
      cert: readFileSync(cert),
    });
    const upstream = connect(Number(new URL(urls[name]).port), '127.0.0.1');
    secure.on('error', () => upstream.destroy()).pipe(upstream);
    upstream.on('error', () => secure.destroy()).pipe(secure);
  });
  await once(server.listen(path), 'listening');
  onTestFinished(() => void server.close());
  return { path, cert, asked };
}

/** Git's own HTTP server, which is a CGI program. */
const serveGit = (root) =>
  loopbackServer(async (request, response) => {
    const [path, query = ''] = request.url.split('?');
    const env = {
      ...{ PATH: '/usr/bin:/bin', GIT_PROJECT_ROOT: root, GIT_HTTP_EXPORT_ALL: '1', REMOTE_USER: 'test' },
      ...{ PATH_INFO: path, QUERY_STRING: query, REQUEST_METHOD: request.method },
      CONTENT_TYPE: request.headers['content-type'],
    };
    const output = execFileSync('git', ['http-backend'], { env, input: await buffer(request) });
    const end = output.indexOf('\r\n\r\n');
    response.setHeader(
      'content-type',
      output
        .subarray(0, end)
        .toString()
        .match(/content-type: (.*)/i)[1],
    );
    response.end(output.subarray(end + 4));
  });

test.runIf(canIsolate)(
  'with no route but a proxy, a machine joins, clones, runs a metered task and calls an integration',
  async () => {
    const plane = await newPlane();
    const owner = await connectedMachine(plane.url, {}, '--max-runs', '0');
    await owner.createCompany();
    const model = await newModel({ billing: billing() });
    const repository = newRepository(owner);
    const userAgents = new Set();
    const mcp = await loopbackServer(async (request, response) => {
      userAgents.add(request.headers['user-agent']);
      const transport = new StreamableHTTPServerTransport();
      await newServer('').connect(transport);
      await transport.handleRequest(request, response);
    });
    const urls = {
      'plane.test': plane.url,
      'git.test': (await serveGit(dirname(repository))).url,
      'model.test': model.url,
      'mcp.test': mcp.url,
    };
    const proxy = await startProxy(owner.dir, urls);

    const integrations = { crm: { type: 'http', url: 'https://mcp.test/mcp' } };
    const { config, env } = meteredScripts('https://model.test', { integrations });
    const machine = newMachine({
      config,
      env: { ...env, HTTPS_PROXY: 'http://127.0.0.1:3128', NODE_EXTRA_CA_CERTS: proxy.cert },
    });
    writeFileSync(join(machine.dir, '.gitconfig'), `[http]\nsslCAInfo = ${proxy.cert}\n`);
    const isolated = [
      ...NEW_NETWORK,
      process.execPath,
      join(import.meta.dirname, 'isolated.js'),
      proxy.path,
      BIN,
    ];
    machine.spawn = (...args) =>
      spawn('unshare', [...isolated, ...args], { env: machine.env, cwd: machine.dir });
    await machine.json('join', (await owner.api('POST', '/invites', { url: 'https://plane.test' })).code);
    await machine.up();

    await owner.hire({ policy: { integrations: ['crm'] } });
    const script = `${ASK}
    const seen = sh('cat app.js');
    sh('echo fixed > app.js');
    const routes = require('fs').readFileSync('/proc/net/route', 'utf8').trim().split('\\n').length - 1;
    return { seen, routes, model: (await ask('anthropic', { stream: true })).status, sent: (await call('crm_send')).value.content[0].text };`;
    await apply(owner, {
      repository: { url: `https://git.test/${basename(repository)}` },
      steps: [step('fix', script)],
    });
    const run = await reached(owner, await start(owner));
    const task = await owner.get(`/tasks/${run.steps[0].taskId}`);

    expect(task).toMatchObject({
      error: null,
      output: { seen: 'broken\n', routes: 0, model: 200, sent: 'sent' },
    });
    expect(task.costUsd).toBeCloseTo(billOf(model), 6);
    expect(await owner.runsOf(task)).toMatchObject([{ metering: 'metered' }]);
    expect(git(repository, 'log', '--all', '--format=%an', '--', 'app.js')).toContain('Worker');
    expect([...proxy.asked].sort()).toEqual(Object.keys(urls).sort());
    expect([...userAgents]).toEqual([expect.stringMatching(/^company-agents\/\d/)]);
  },
);
