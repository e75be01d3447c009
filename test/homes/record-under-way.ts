// Has the release that test/upgrade/release.ts names start some work, and kills it in the middle: once with its
// embedded control plane, and once with a served one. Run it once for each release: node test/homes/record-under-way.ts
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { TestMachine, until } from '../support/machine.ts';
import { apply, reached, start, step } from '../support/workflows.ts';
import buildRelease, { onRelease, RELEASE } from '../upgrade/release.ts';
import {
  awaits,
  dieWithUnsentEvents,
  KEEP_ALL,
  PASSPHRASE,
  pack,
  refuseToReplace,
  says,
  shellAdapter,
  UNDER_WAY,
} from './archives.ts';

const SETUP_TOKEN = 'the-setup-token-of-the-fixtures';
const folder = join(UNDER_WAY, RELEASE.version);
refuseToReplace(folder);
buildRelease();

const completes = (output, usd) => says({ type: 'complete', output, cost: { usd } });
const calls = (tool, args) =>
  `${says({ type: 'tool_call', id: tool, tool, args })}; until read -r line && echo "$line" | grep -q '"id":"${tool}"'; do :; done`;
const asks = `${calls('request_approval', { reason: 'May I?', wait: false })}; ${says({ type: 'tool_call', id: 'wait', tool: 'wait_for_results', args: {} })}; sleep 60`;
const adapters = {
  worker: shellAdapter(completes('After the gate', 0.01)),
  asker: shellAdapter(`if [ -e ../go ]; then ${completes('Approved', 0.02)}; else ${asks}; fi`),
  runner: shellAdapter(
    `${says({ type: 'cost', cost: { usd: 0.1 } })}; ${awaits('go')}; ${completes('Ran to the end', 0.2)}`,
  ),
  ender: shellAdapter(`${awaits('end')}; ${completes('From the outbox', 0.5)}`),
};

await using stack = new AsyncDisposableStack();
function released(env = {}) {
  const machine = onRelease(new TestMachine({ env: { CA_PASSPHRASE: PASSPHRASE, ...env } }));
  machine.writeConfig({ name: 'recorder', maxRuns: 4, retention: KEEP_ALL, adapters });
  return stack.adopt(machine, () => machine.dispose());
}

async function startWork(machine) {
  await machine.up();
  await machine.createCompany();
  const agents = {};
  for (const name of Object.keys(adapters)) agents[name] = await machine.hire({ name, adapterType: name });
  const give = async (name) =>
    (await machine.assign(`For ${name}.`, { assigneeAgentId: agents[name].id })).id;

  await apply(machine, { steps: [{ id: 'sign-off', gate: 'Go on?' }, step('finish', 'Finish it.')] });
  const gated = (await reached(machine, await start(machine), ['waiting'])).id;
  const asking = await give('asker');
  await until(async () => (await machine.runsOf({ id: asking }))[0]?.outcome === 'waiting');
  const [running, unsent] = [await give('runner'), await give('ender')];
  await until(async () => (await machine.get(`/tasks/${running}`)).costUsd);
  const facts = { companyId: machine.companyId, gated, asking, running, unsent };
  writeFileSync(join(machine.home, 'facts.json'), JSON.stringify(facts));
}

const alone = released();
await startWork(alone);
await alone.json('backup', join(alone.home, 'company.backup'), '--with-keys');
await dieWithUnsentEvents(alone, alone, 'ender', 'end');

const [plane, member] = [released({ CA_SETUP_TOKEN: SETUP_TOKEN }), released()];
await member.json('connect', await plane.serve(), '--setup-token', SETUP_TOKEN);
await startWork(member);
await dieWithUnsentEvents(member, plane, 'ender', 'end');

for (const [name, machine] of Object.entries({ alone, plane, member }))
  pack(machine, join(folder, `${name}.tar.gz`));
