import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { request as plainRequest } from 'node:http';
import { createServer, request } from 'node:https';
import { join } from 'node:path';
import { pipeline } from 'node:stream';
import { text } from 'node:stream/consumers';

/** A loopback HTTPS proxy in front of a machine's gateway, which passes headers on as `tailscale serve` does. */
export async function tlsProxy(machine, name) {
  const [key, cert] = ['key.pem', 'cert.pem'].map((file) => join(machine.dir, file));
  const flags = `req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days 1 -subj /CN=${name}`;
  execFileSync('openssl', [...flags.split(' '), '-keyout', key, '-out', cert], { stdio: 'ignore' });
  const server = createServer({ key: readFileSync(key), cert: readFileSync(cert) }, (incoming, outgoing) => {
    const headers = { ...incoming.headers, 'x-forwarded-host': incoming.headers.host };
    const onward = plainRequest(machine.gateway.url + incoming.url, { method: incoming.method, headers });
    onward.on('response', (answer) => {
      if (outgoing.destroyed) answer.destroy();
      else pipeline(answer, outgoing.writeHead(answer.statusCode, answer.headers), () => {});
    });
    incoming.pipe(onward).on('error', () => outgoing.destroy());
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const { port } = server.address();
  return {
    url: `https://${name}:${port}`,
    close: () => server.close().closeAllConnections(),
    async request(method, path, token, more = {}) {
      const headers = { host: `${name}:${port}`, authorization: `Bearer ${token}`, ...more };
      const options = { host: '127.0.0.1', servername: name, ca: readFileSync(cert), port };
      const [answer] = await once(request({ ...options, method, path, headers }).end(), 'response');
      return { status: answer.statusCode, body: await text(answer) };
    },
  };
}
