// A stdio agent that runs its task's description as JavaScript, so that each test can say what it does.
// The script sees: task, say, call, next, received, api, sh, sleep, forever, require.
import { execSync } from 'node:child_process';
import { createRequire } from 'node:module';
import { createInterface } from 'node:readline';
import { setTimeout as sleep } from 'node:timers/promises';

const received = [];
const waiters = new Set();
let calls = 0;

const stdin = createInterface({ input: process.stdin }).on('line', (line) => {
  const event = JSON.parse(line);
  received.push(event);
  for (const waiter of waiters) waiter(event);
  if (event.type === 'shutdown' && !globalThis.stubborn) setImmediate(() => process.exit(0));
});

const say = (event) => process.stdout.write(`${JSON.stringify(event)}\n`);

/** The first event on stdin, past or future, that is of this type or passes this test. */
function next(wanted) {
  const matches = typeof wanted === 'string' ? (event) => event.type === wanted : wanted;
  return (
    received.find(matches) ??
    new Promise((resolve) => waiters.add((event) => matches(event) && resolve(event)))
  );
}

function call(tool, args = {}) {
  const id = `call_${++calls}`;
  say({ type: 'tool_call', id, tool, args });
  return next((event) => event.id === id);
}

async function api(method, path, body) {
  const { CA_API_URL, CA_COMPANY_ID, CA_LEASE_TOKEN } = process.env;
  const url = path.startsWith('/api')
    ? CA_API_URL + path
    : `${CA_API_URL}/api/companies/${CA_COMPANY_ID}${path}`;
  const headers = { authorization: `Bearer ${CA_LEASE_TOKEN}` };
  const response = await fetch(url, { method, headers, body: body && JSON.stringify(body) });
  return { status: response.status, body: await response.json() };
}

const task = (await call('read_task')).value;
const sh = (command) => execSync(command, { encoding: 'utf8' });
const forever = () => new Promise(() => setInterval(() => {}, 1000));
const scope = {
  task,
  say,
  call,
  next,
  received,
  api,
  sh,
  sleep,
  forever,
  stdin,
  require: createRequire(import.meta.url),
};
const AsyncFunction = (async () => {}).constructor;
// The runner writes the description of a review and of an issue's task, so their script is a block in the instructions.
const script =
  task.review || task.description.startsWith('Resolve the issue')
    ? sh('cat .company-agents/agent/AGENTS.md').match(/```(?:review|issue)\n([\s\S]*)\n```/)[1]
    : task.description;
const output = await new AsyncFunction(...Object.keys(scope), script)(...Object.values(scope));
if (output !== undefined) say({ type: 'complete', output });
