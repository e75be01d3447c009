import { once } from 'node:events';
import { createServer } from 'node:http';

/** A server on a free loopback port, which notes the paths that it is asked for. */
export async function loopbackServer(handle) {
  const requests = [];
  const server = createServer((request, response) => {
    requests.push(request.url);
    handle(request, response);
  });
  await once(server.listen(0, '127.0.0.1').unref(), 'listening');
  const { port } = server.address();
  return { requests, port, host: `127.0.0.1:${port}`, url: `http://127.0.0.1:${port}` };
}
