import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { basename, dirname } from 'node:path';
import { onTestFinished } from 'vitest';

/** Serves a bare repository through git's own HTTP server, `git http-backend`, for one test. */
export async function serveRepository({ url: path }) {
  const state = { down: false, password: undefined };
  const server = createServer((request, response) => {
    if (state.down) return request.socket.destroy();
    const { headers, method } = request;
    if (state.password && headers.authorization !== `Basic ${btoa(`agent:${state.password}`)}`)
      return response.writeHead(401, { 'www-authenticate': 'Basic realm="git"' }).end();
    const { pathname, search } = new URL(request.url, 'http://git');
    const env = {
      PATH: '/usr/bin:/bin',
      GIT_PROJECT_ROOT: dirname(path),
      GIT_HTTP_EXPORT_ALL: '1',
      GIT_PROTOCOL: headers['git-protocol'] ?? '',
      REMOTE_USER: 'agent',
      REQUEST_METHOD: method,
      PATH_INFO: pathname,
      QUERY_STRING: search.slice(1),
      CONTENT_TYPE: headers['content-type'] ?? '',
      HTTP_CONTENT_ENCODING: headers['content-encoding'] ?? '',
    };
    const backend = spawn('git', ['http-backend'], { env, stdio: ['pipe', 'pipe', 'ignore'] });
    request.on('error', () => backend.stdin.end()).pipe(backend.stdin.on('error', () => {}));
    Array.fromAsync(backend.stdout).then((chunks) => {
      const answer = Buffer.concat(chunks);
      const end = answer.indexOf('\r\n\r\n');
      const { Status = '200', ...fields } = Object.fromEntries(
        answer
          .toString('latin1', 0, end)
          .split('\r\n')
          .map((line) => line.split(': ')),
      );
      if (end < 0) response.destroy();
      else response.writeHead(Number.parseInt(Status, 10), fields).end(answer.subarray(end + 4));
    });
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => server.close().closeAllConnections());
  return Object.assign(state, {
    url: `http://127.0.0.1:${server.address().port}/${basename(path)}`,
    cut() {
      state.down = true;
      server.closeAllConnections();
    },
  });
}
