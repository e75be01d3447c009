import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer, request as httpRequest } from 'node:http';
import { connect } from 'node:net';
import { join } from 'node:path';
import { createServer as createTlsServer } from 'node:tls';
import { expect, onTestFinished, test } from 'vitest';
import { connectedMachine, newPlane } from '../support/fixtures.ts';
import { scriptAdapter, until } from '../support/machine.ts';
import { startWiretap } from '../support/wiretap.ts';

/** Loopback in a spelling that is not exempt from proxies. Being an address, it needs no name lookup. */
const HOST = '::ffff:127.0.0.1';

async function listen(server) {
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close());
  return server.address().port;
}

function splice(socket, port) {
  const upstream = connect(port, '127.0.0.1');
  for (const [from, to] of [
    [socket, upstream],
    [upstream, socket],
  ])
    from.on('error', () => to.destroy()).pipe(to);
}

test('requests and the link both go through HTTPS_PROXY, with its credentials', async () => {
  const plane = await newPlane();
  const [key, cert] = ['key.pem', 'cert.pem'].map((name) => join(plane.dir, name));
  const selfSigned = 'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days 1 -subj /CN=plane';
  execFileSync(
    'openssl',
    [...selfSigned.split(' '), '-addext', `subjectAltName=IP:${HOST}`, '-keyout', key, '-out', cert],
    { stdio: 'ignore' },
  );
  const tls = { key: readFileSync(key), cert: readFileSync(cert) };
  let arrived = 0;
  const tlsPort = await listen(
    createTlsServer(tls, (socket) => {
      arrived++;
      splice(socket, Number(new URL(plane.url).port));
    }),
  );
  const tunnels = [];
  const proxyPort = await listen(
    createServer().on('connect', ({ headers }, socket) => {
      tunnels.push(headers['proxy-authorization']);
      socket.write('HTTP/1.1 200 OK\r\n\r\n');
      splice(socket, tlsPort);
    }),
  );

  const env = { HTTPS_PROXY: `http://ann:pass@127.0.0.1:${proxyPort}`, NODE_EXTRA_CA_CERTS: cert };
  const machine = await connectedMachine(`https://[${HOST}]:${tlsPort}`, { env });
  await machine.createCompany();
  expect(await machine.run('return 1')).toMatchObject({ status: 'done' });
  await expect.poll(() => tunnels.length - arrived).toBe(0);
  expect(new Set(tunnels)).toEqual(new Set([`Basic ${btoa('ann:pass')}`]));
});

test('a version mismatch says which side to upgrade, in the log and in status', async () => {
  const plane = await newPlane();
  let protocol = '';
  const relay = ({ url, method, headers }) =>
    httpRequest(plane.url + url, {
      method,
      headers: { ...headers, ...(protocol && { 'x-company-agents-protocol': protocol }) },
    });
  const server = createServer((request, response) =>
    request.pipe(
      relay(request).on('response', (answer) =>
        answer.pipe(response.writeHead(answer.statusCode, answer.headers)),
      ),
    ),
  );
  const machine = await connectedMachine(`http://127.0.0.1:${await listen(server)}`);
  await machine.createCompany();
  protocol = '99';
  await expect.poll(() => machine.output).toMatch(/warning: No link.*Upgrade the control plane/);
  expect((await machine.cli('status')).stdout).toContain('Upgrade the control plane');
  protocol = '0';
  expect((await machine.cli('task', 'list')).stderr).toContain('Upgrade company-agents on this machine');
});

test('a machine runs nothing that its owner does not accept, whatever the control plane sends', async () => {
  const tap = await startWiretap((await newPlane()).url);
  const machine = await connectedMachine(tap.url);
  await machine.createCompany();
  const task = await machine.run('return 1');
  machine.writeConfig({ accept: { members: [task.createdBy.id] }, adapters: { script: scriptAdapter() } });
  await until(() => machine.output.includes('config.json again'));

  const createdBy = { type: 'member', id: crypto.randomUUID() };
  tap.rewriteFrame = (frame) =>
    frame.type === 'grant' ? { ...frame, grant: { ...frame.grant, createdBy } } : frame;
  const unwanted = await machine.assign('return 1', { title: 'Unwanted' });
  await until(() => machine.output.split('does not accept tasks made by member').length > 2);
  expect(machine.output).not.toContain('started: Unwanted');
  expect((await machine.runsOf(unwanted)).length, 'it is not handed back and forth').toBeLessThan(5);
});
