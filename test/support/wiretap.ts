import { once } from 'node:events';
import { createServer } from 'node:http';
import { onTestFinished } from 'vitest';
import WebSocket, { WebSocketServer } from 'ws';

const NOT_PASSED_ON = /^(host|connection|upgrade|content-length|transfer-encoding|sec-websocket-.*)$/;
const passedOn = (headers) =>
  Object.fromEntries(Object.entries(headers).filter(([name]) => !NOT_PASSED_ON.test(name)));

/**
 * Stands between runners and a control plane, as a hostile one could: it sees every request and frame,
 * and can rewrite them or cut the link.
 */
export async function startWiretap(target) {
  const tap = {
    /** Every request and frame sent to the control plane, as text. */
    sent: [],
    /** Every frame from the control plane, parsed. */
    frames: [],
    links: new Set(),
    down: false,
    rewriteFrame: (frame) => frame,
    rewriteAnswer: (_request, text) => text,
    cut() {
      tap.down = true;
      for (const { runner } of tap.links) runner.terminate();
    },
    restore() {
      tap.down = false;
    },
  };

  async function relay(request, response) {
    const body = Buffer.concat(await Array.fromAsync(request));
    tap.sent.push(`${request.method} ${request.url} ${JSON.stringify(request.headers)} ${body}`);
    if (tap.down) throw new Error('The link is cut.');
    const { method, url, headers } = request;
    const answer = await fetch(target + url, {
      method,
      headers: passedOn(headers),
      body: body.length ? body : undefined,
    });
    const ours = [...answer.headers].filter(([name]) => name === 'content-type' || name.startsWith('x-'));
    response
      .writeHead(answer.status, Object.fromEntries(ours))
      .end(tap.rewriteAnswer(request, await answer.text()));
  }

  const sockets = new WebSocketServer({ noServer: true });
  const server = createServer((request, response) =>
    relay(request, response).catch(() => response.destroy()),
  );
  server.on('upgrade', (request, socket, head) => {
    tap.sent.push(`${request.url} ${JSON.stringify(request.headers)}`);
    socket.on('error', () => {});
    if (tap.down) return socket.destroy();
    const plane = new WebSocket(target.replace('http', 'ws') + request.url, {
      headers: passedOn(request.headers),
    });
    plane.on('error', () => socket.destroy());
    plane.on('open', () => sockets.handleUpgrade(request, socket, head, (runner) => join(runner, plane)));
  });

  function join(runner, plane) {
    const link = { runner, plane };
    tap.links.add(link);
    runner.on('message', (data) => {
      tap.sent.push(String(data));
      plane.send(String(data));
    });
    plane.on('message', (data) => {
      if (String(data) === 'pong') return runner.send('pong');
      const frame = JSON.parse(data);
      tap.frames.push(frame);
      runner.send(JSON.stringify(tap.rewriteFrame(frame)));
    });
    plane.on('close', () => runner.terminate());
    runner
      .on('error', () => {})
      .on('close', () => {
        tap.links.delete(link);
        plane.terminate();
      });
  }

  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => {
    tap.cut();
    server.close().closeAllConnections();
  });
  return Object.assign(tap, { url: `http://127.0.0.1:${server.address().port}` });
}
