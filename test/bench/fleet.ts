import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import WebSocket from 'ws';
import { TestMachine, until } from '../support/machine.ts';
import { copyRows, openDatabase } from './databases.ts';
import { medianOf, postTo, row, throughput, timed } from './measure.ts';

const RUNNERS = 200;
const TTL_MS = 30_000;
const SETUP_TOKEN = 'a-setup-token-for-the-benchmark';

/** Two hundred Node processes would not fit on two cores, so each runner is its socket: same frames, same pace. */
async function connectRunner(url, companyId, n) {
  const headers = { authorization: `Bearer runner-${n}` };
  const socket = new WebSocket(`${url.replace('http', 'ws')}/api/companies/${companyId}/link`, { headers });
  const send = (frame) => socket.send(JSON.stringify(frame));
  let [lease, seq] = [undefined, 0];
  socket.on('message', (data) => {
    const { grant } = String(data) === 'pong' ? {} : JSON.parse(data);
    if (grant) lease = { runId: grant.runId, taskId: grant.taskId, fencingToken: grant.fencingToken };
  });
  await once(socket, 'open');
  send({
    type: 'hello',
    heldRunIds: [],
    offer: { name: `runner-${n}`, version: '0', adapters: ['fleet'], labels: [], slots: 1 },
  });
  const timer = setInterval(() => {
    socket.send('ping');
    // Half are busy, and half hold their lease by pings alone.
    if (!lease || n % 2) return;
    const event = {
      ...lease,
      type: 'cost',
      at: Date.now(),
      id: crypto.randomUUID(),
      charge: { kind: 'model', name: null, micros: 1, usage: {} },
    };
    send({ type: 'events', events: [{ seq: ++seq, event }] });
  }, TTL_MS / 6);
  socket.on('close', () => clearInterval(timer));
  return socket;
}

export async function fleetRows() {
  const [plane, owner] = [new TestMachine({ env: { CA_SETUP_TOKEN: SETUP_TOKEN } }), new TestMachine()];
  const sockets = [];
  try {
    const url = await plane.serve();
    await owner.json('connect', url, '--setup-token', SETUP_TOKEN);
    await (await owner.up()).createCompany({ budgetUsd: 1000 });
    await plane.stop();
    addDevices(plane);
    await plane.serve(new URL(url).port);

    for (let n = 0; n < RUNNERS; n++) sockets.push(await connectRunner(url, owner.companyId, n));
    const agent = await owner.hire({
      adapterType: 'fleet',
      runtimeConfig: { schedule: { maxConcurrentRuns: RUNNERS } },
    });
    await throughput(RUNNERS, 8, () => postTo(owner, '/tasks', { title: 'Hold', assigneeAgentId: agent.id }));
    await until(async () => (await owner.get('/runs?status=running&limit=500')).length === RUNNERS);
    await sleep(2.5 * TTL_MS);
    const creation = await medianOf(21, () =>
      timed(() => postTo(owner, '/tasks', { title: 'Wait', assigneeAgentId: agent.id })),
    );
    const lost = (await owner.get('/runs?limit=500')).filter(({ status }) => status !== 'running').length;
    return [
      row(
        `${RUNNERS} connected runners on one company, for ${(2.5 * TTL_MS) / 1000} s`,
        `${lost} leases lost`,
        'none',
        lost === 0,
      ),
      row('Creating and routing a task among them, p50', `${creation.toFixed(1)} ms`),
    ];
  } finally {
    for (const socket of sockets) socket.terminate();
    for (const machine of [owner, plane]) await machine.dispose();
  }
}

function addDevices(plane) {
  using database = openDatabase(plane, 'd1');
  database.function('hashed', (token) => createHash('sha256').update(token).digest('hex'));
  copyRows(database, 'devices', RUNNERS, {
    id: 'uuid()',
    name: `'runner-' || n`,
    token_hash: `hashed('runner-' || n)`,
  });
  copyRows(database, 'seats', RUNNERS, { device_id: `(select id from devices where name = 'runner-' || n)` });
}
