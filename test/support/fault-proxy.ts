import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { onTestFinished } from 'vitest';

/** A bad network between one machine and a control plane, at the level of TCP. `target` gives the plane's URL. */
export async function startFaultProxy(target) {
  const pairs = new Set();
  let refusing = false;
  let delayMs = 0;
  let stall = null;

  function carry(pair, from, to) {
    let queue = Promise.resolve();
    const later = (step) => {
      const dueAt = Date.now() + delayMs;
      queue = queue.then(async () => {
        const early = dueAt - Date.now();
        if (early > 0) await sleep(early);
        await stall?.promise;
        if (!pair.lost) step();
      });
    };
    from.setNoDelay().on('error', () => {});
    from.on('data', (chunk) => later(() => to.write(chunk)));
    from.on('close', () => later(() => to.destroySoon()));
  }

  const server = createServer((client) => {
    if (refusing) return client.destroy();
    const pair = { client, plane: connect(Number(new URL(target()).port), '127.0.0.1'), lost: false };
    pairs.add(pair);
    // A WebSocket may take over a connection that has carried requests.
    client.on('data', (head) => {
      pair.isSocket ||= /^upgrade: websocket/im.test(head);
    });
    carry(pair, pair.client, pair.plane);
    carry(pair, pair.plane, pair.client);
  });

  const proxy = {
    /** Closes every connection, dropping what is in flight, and refuses new ones. */
    cut() {
      refusing = true;
      for (const { client, plane } of pairs) for (const socket of [client, plane]) socket.destroy();
      pairs.clear();
    },
    /** As `cut`, but a WebSocket that is open stays so. */
    refuseRequests() {
      refusing = true;
      for (const { client, isSocket } of pairs) if (!isSocket) client.destroy();
    },
    /** Holds every byte until `heal`, and then delivers it, however stale. */
    stall() {
      stall ??= Promise.withResolvers();
    },
    delay(ms) {
      delayMs = ms;
    },
    /** As a NAT that forgets: open connections go silent for good, and neither end is told. */
    forget() {
      for (const pair of pairs) pair.lost = true;
    },
    heal() {
      stall?.resolve();
      [refusing, delayMs, stall] = [false, 0, null];
    },
  };
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => {
    proxy.cut();
    server.close();
  });
  return Object.assign(proxy, { url: `http://127.0.0.1:${server.address().port}` });
}
