import { expect, onTestFinished, test } from 'vitest';
import { ProductionPlane } from '../../faults/production.ts';
import { connectedMachine, newPlane, SETUP_TOKEN } from '../../support/fixtures.ts';
import { until } from '../../support/machine.ts';
import { filesHolding, holds } from '../../support/processes.ts';
import { packedIn } from '../../support/stored-rows.ts';
import { startWiretap } from '../../support/wiretap.ts';

const MARKER = 'zebra7quokka9marker';

async function tappedMachine(given) {
  const plane = given ?? (await newPlane());
  const tap = await startWiretap(plane.url);
  const machine = await connectedMachine(tap.url);
  return { plane, tap, machine };
}

test("no one's words, and no token, reach the control plane's files; no words reach its wire", async () => {
  // As deployed, so that events are held and share rows.
  const deployed = new ProductionPlane();
  onTestFinished(() => deployed.dispose(), 60_000);
  const { plane, tap, machine } = await tappedMachine(await deployed.start());
  await machine.createCompany({ description: MARKER, goals: [MARKER] });
  const project = await machine.api('POST', '/projects', { name: MARKER, slug: MARKER });
  const words = {
    title: MARKER,
    instructions: MARKER,
    capabilities: MARKER,
    adapterConfig: { note: MARKER },
    metadata: { MARKER },
  };
  const agent = await machine.hire({ name: 'Clearname', ...words });

  const reported = machine.mailbox();
  const script = `// ${MARKER}
    const word = task.title;
    console.error(word);
    say({ type: 'progress', summary: word, beliefs: [word], cost: { usd: 0.01, extras: [{ label: word, usd: 0.01 }] } });
    say({ type: 'progress', summary: word, cost: { usd: 0.01 } });
    await call('report_progress', { summary: word });
    ${reported.post('1')}
    say({ type: 'comment', text: word, mentions: [word] });
    await call(word, { word });
    await call('report_cost', { notes: word });
    return [word, task.comments[0].body, sh('cat .company-agents/agent/AGENTS.md').includes(word)]`;
  const draft = await machine.api('POST', '/tasks', {
    title: MARKER,
    description: script,
    projectId: project.id,
  });
  await machine.json('task', 'comment', draft.id, `A person says ${MARKER}`);
  await machine.api('PATCH', `/tasks/${draft.id}`, { assigneeAgentId: agent.id });
  // Asking after the task sends what is held, and each event could then get a row of its own.
  await reported.read();
  expect((await machine.settled(draft)).output).toEqual([MARKER, `A person says ${MARKER}`, true]);
  const failed = await machine.run(`say({ type: 'failed', reason: '${MARKER}', details: '${MARKER}' })`);
  expect(failed.error).toContain(MARKER);

  await machine.stop();
  await plane.stop();
  expect(tap.sent.filter((message) => holds(message, MARKER))).toEqual([]);
  const deviceToken = tap.sent.join().match(/ca_device_[\w-]+/)[0];
  for (const secret of [MARKER, deviceToken, SETUP_TOKEN])
    expect(filesHolding(plane.home, secret)).toEqual([]);
  for (const place of [
    ['audit_log', 'earlier'],
    ['reports', 'earlier'],
    ['ledger', 'items'],
  ]) {
    const packed = packedIn(plane, ...place);
    expect(packed, place.join('.')).not.toEqual([]);
    expect(packed.filter((text) => holds(text, MARKER))).toEqual([]);
  }
  // The same searches do find what is meant to be clear.
  expect(tap.sent.some((message) => holds(message, 'Clearname'))).toBe(true);
  expect(filesHolding(plane.home, 'Clearname')).not.toEqual([]);
});

test('the control plane refuses plaintext in a sealed field', async () => {
  const { plane, tap, machine } = await tappedMachine();
  await machine.createCompany();
  const response = await fetch(`${plane.url}/api/companies/${machine.companyId}/tasks`, {
    method: 'POST',
    headers: { authorization: `Bearer ${tap.sent.join().match(/ca_device_[\w-]+/)[0]}` },
    body: JSON.stringify({ title: 'In clear', description: 'In clear' }),
  });
  expect(response.status).toBe(400);
  expect((await response.json()).error.message).toContain('title: must be sealed');
});

test('after a restart, a write with the old fencing token is refused, but its cost is booked', async () => {
  const { tap, machine } = await tappedMachine();
  await machine.createCompany();
  const task = await machine.assign(
    `say({ type: 'comment', text: 'run ' + process.env.CA_FENCING_TOKEN }); await forever()`,
  );
  const comments = () => machine.get(`/tasks/${task.id}/comments`);
  await expect.poll(comments).toHaveLength(1);
  await machine.stop('SIGKILL');
  await machine.up();
  await expect.poll(comments).toMatchObject([{ body: 'run 1' }, { body: 'run 2' }]);

  const lease = { runId: task.lastRunId, taskId: task.id, fencingToken: 1, at: Date.now() };
  const charge = { kind: 'model', name: null, micros: 70_000, usage: {} };
  const events = [
    { seq: 1001, event: { ...lease, type: 'ended', outcome: 'completed' } },
    { seq: 1002, event: { ...lease, type: 'cost', id: crypto.randomUUID(), charge } },
  ];
  const [link] = tap.links;
  for (const _ of ['once', 'again']) link.plane.send(JSON.stringify({ type: 'events', events }));
  await until(() => tap.frames.filter((frame) => frame.seq === 1002).length === 2);
  expect(tap.frames.find((frame) => frame.seq === 1002).refused).toMatchObject([
    { seq: 1001, code: 'stale_lease' },
  ]);
  expect(await machine.get(`/tasks/${task.id}`)).toMatchObject({ status: 'in_progress', costUsd: 0.07 });
});
