import { execFile } from 'node:child_process';
import { mkdirSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { beforeAll, expect, test } from 'vitest';
import { PACKAGE_LIMITS } from '../../../shared/src/contract/files.ts';
import { LIMITS } from '../../../shared/src/limits.ts';
import { WORKFLOW_LIMITS } from '../../../shared/src/workflow-limits.ts';
import { MEMORY_CAP, newMachine, sharedMachine } from '../../support/fixtures.ts';
import { BIN } from '../../support/machine.ts';
import { apply, deliver, step } from '../../support/workflows.ts';

const machine = sharedMachine({ env: MEMORY_CAP }, '--max-runs', '0');
beforeAll(async () => {
  await machine.createCompany();
  await machine.hire();
});

const x = (length) => 'x'.repeat(length);
const many = (length, make) => Array.from({ length }, (_, index) => make(index));
const nested = (depth) => JSON.parse('['.repeat(depth) + ']'.repeat(depth));
const task = (fields) => ['/tasks', { title: 'T', ...fields }];
const yaml = (source) => ['/workflows/apply', { source }];
const workflow = (fields) => yaml(JSON.stringify({ name: 'W', steps: [step('a', 'p')], ...fields }));
const company = (front = '') => ({ 'COMPANY.md': `---\nname: C\n${front}\n---\n` });
const PREVIEW = '/api/companies/import/preview';
const bundle = (files) => [PREVIEW, { source: { type: 'inline', files: { ...company(), ...files } } }];
const cost = (fields) => [
  '/cost-events',
  { agentId: crypto.randomUUID(), provider: 'p', model: 'm', ...fields },
];
const laughs = many(9, (n) => `l${n}: &l${n} [${many(9, () => (n ? `*l${n - 1}` : 'ha'))}]`).join('\n');

/** What goes past each limit, and what its refusal must say. */
const REQUESTS = {
  'a name': [() => ['/agents', { name: x(LIMITS.nameChars + 1) }], /name: .*120/],
  'a name that fills a request': [() => ['/agents', { name: 'é☃'.repeat(800_000) }], /name: .*120/],
  'a title': [() => task({ title: x(LIMITS.titleChars + 1) }), /title: .*500/],
  'a text': [() => task({ description: x(LIMITS.textChars + 1) }), /description: .*100000/],
  'a sealed field': [() => task({ metadata: { a: x(LIMITS.sealedFieldBytes) } }), /metadata .*393216/],
  'a request': [() => task({ description: x(LIMITS.requestBytes) }), /over the limit of 4194304/],
  'JSON nesting': [() => task({ metadata: { a: nested(LIMITS.jsonDepth) } }), /more than 64 levels/],
  'JSON values': [() => task({ blockedByTaskIds: Array(2_000_000).fill(0) }), /more than 250000 values/],
  'JSON values that are all wrong': [
    () => task({ blockedByTaskIds: Array(LIMITS.jsonValues - 10).fill('x') }),
    /blockedByTaskIds/,
  ],
  blockers: [
    () => task({ blockedByTaskIds: many(LIMITS.blockers + 1, () => crypto.randomUUID()) }),
    /blockedByTaskIds: .*100/,
  ],
  'a budget': [() => task({ budgetUsd: LIMITS.budgetUsd + 1 }), /budgetUsd: .*1000000000/],
  'a cost': [() => cost({ costCents: LIMITS.costUsd * 100 + 1 }), /cannot exceed \$10000/],
  'the tokens of a cost': [() => cost({ inputTokens: LIMITS.costTokens + 1 }), /1000000000 tokens/],
  'a note': [() => ['/memory', { scope: 'company', key: 'k', value: x(LIMITS.memoryChars + 1) }], /20000/],

  'a workflow file': [() => yaml(`# ${'☃'.repeat(WORKFLOW_LIMITS.sourceBytes / 2)}`), /limit of 262144/],
  'YAML nesting': [() => yaml('{a: '.repeat(60_000)), /more than 64 levels/],
  'YAML keys': [
    () => yaml(many(30_000, (n) => `k${n.toString(36)}: 1`).join('\n')),
    /Unknown field|required/,
  ],
  'YAML tokens': [() => yaml(']'.repeat(WORKFLOW_LIMITS.sourceBytes)), /more than 150000 keys/],
  'YAML that is all mistakes': [() => yaml(`[${','.repeat(LIMITS.yamlTokens - 10)}]`), /workflow.yaml:1: /],
  'YAML of blank lines': [
    () => bundle({ '.paperclip.yaml': `${' \n'.repeat(PACKAGE_LIMITS.sidecarChars / 2 - 1)}]` }),
    /paperclip.yaml.*more than 150000/,
  ],
  'YAML that multiplies': [() => yaml(laughs), /alias/],
  steps: [
    () => workflow({ steps: many(WORKFLOW_LIMITS.steps + 1, (n) => step(`s${n}`, 'p')) }),
    /steps: .*100/,
  ],
  triggers: [
    () => workflow({ triggers: many(WORKFLOW_LIMITS.triggers + 1, () => ({ kind: 'api' })) }),
    /triggers: .*20/,
  ],
  inputs: [
    () => workflow({ inputs: Object.fromEntries(many(WORKFLOW_LIMITS.inputs + 1, (n) => [`i${n}`, {}])) }),
    /inputs: .*50/,
  ],
  'input files': [() => workflow({ files: many(WORKFLOW_LIMITS.files + 1, (n) => `f${n}`) }), /files: .*50/],
  'the size of input files': [
    () => {
      const files = [{ path: 'f', base64: btoa(x(WORKFLOW_LIMITS.filesBytes + 3)) }];
      return ['/workflows/apply', { ...workflow({ files: ['f'] })[1], files }];
    },
    /at most 262144 bytes/,
  ],
  'a condition': [
    () => workflow({ steps: [step('a', 'p', { if: '!'.repeat(WORKFLOW_LIMITS.conditionChars + 1) })] }),
    /if: .*1000/,
  ],

  'a package': [() => bundle({ big: x(PACKAGE_LIMITS.bytes) }), /limit of 10 MiB.* big/],
  "a package's request": [() => bundle({ big: x(PACKAGE_LIMITS.requestBytes) }), /limit of 25165824/],
  "a package's files": [
    () => bundle(Object.fromEntries(many(PACKAGE_LIMITS.files, (n) => [`f${n}`, '']))),
    /more than 5000 files/,
  ],
  'a path': [() => bundle({ [x(PACKAGE_LIMITS.pathChars + 1)]: '' }), /400/],
  folders: [() => bundle({ [`${'a/'.repeat(PACKAGE_LIMITS.folderDepth)}f`]: '' }), /20 folders/],
  'front matter': [() => bundle(company(`a: ${x(PACKAGE_LIMITS.frontMatterChars)}`)), /COMPANY.md.*65536/],
  'nesting in front matter': [
    () => bundle(company(`a: ${'['.repeat(60_000)}`)),
    /COMPANY.md.*nested more than 32/,
  ],
  'a sidecar': [() => bundle({ '.paperclip.yaml': `a: ${x(PACKAGE_LIMITS.sidecarChars)}` }), /1048576/],
  'a sidecar of small values': [
    () => bundle({ '.paperclip.yaml': `a: [${'1,'.repeat(PACKAGE_LIMITS.sidecarChars / 2 - 10)}]` }),
    /paperclip.yaml.*more than 150000/,
  ],
  aliases: [
    () => bundle(company(`a: &a 1\nb: [${many(PACKAGE_LIMITS.aliases + 1, () => '*a')}]`)),
    /more than 100 YAML aliases/,
  ],
  'front matter that multiplies': [() => bundle(company(laughs)), /alias/],
};

test.each(Object.keys(REQUESTS))('past the limit on %s, a request is refused', async (name) => {
  const [make, expected] = REQUESTS[name];
  const [path, body] = make();
  const answer = await machine.request('POST', path, body);
  expect([400, 413]).toContain(answer.status);
  expect(answer.body.error.message).toMatch(expected);
});

test('at its limits a task is stored whole', async () => {
  const fields = {
    title: '☃'.repeat(LIMITS.titleChars),
    description: '☃'.repeat(LIMITS.textChars),
    metadata: { a: x(LIMITS.sealedFieldBytes - 200), deep: nested(LIMITS.jsonDepth - 2) },
  };
  const { id } = await machine.api('POST', '/tasks', fields);
  expect(await machine.get(`/tasks/${id}`)).toMatchObject(fields);
});

test('a page has a largest size', async () => {
  const { body } = await machine.request('GET', `/tasks?limit=${LIMITS.pageSize + 1}`);
  expect(body.error.message).toMatch(/limit: .*500/);
});

test('a body that never ends is refused', async () => {
  const response = await fetch(`${machine.gateway.url}/api/companies`, {
    method: 'POST',
    headers: { authorization: `Bearer ${machine.gateway.token}` },
    body: new ReadableStream({ pull: (stream) => stream.enqueue(Buffer.alloc(65_536, ' ')) }),
    duplex: 'half',
  });
  expect([response.status, await response.text()]).toEqual([413, expect.stringContaining('4194304')]);
});

test('a webhook refuses a large delivery, and a flood', async () => {
  const triggers = [{ kind: 'webhook', signing: 'github', ratePerMinute: 1 }];
  const [webhook] = (await apply(machine, { triggers, steps: [step('a', 'p')] })).webhooks;
  expect(await deliver(webhook, { a: x(WORKFLOW_LIMITS.deliveryBytes) })).toBe(413);
  expect((await Promise.all(many(3, () => deliver(webhook, {})))).sort()).toEqual([202, 429, 429]);
});

test.each([
  // No agent is hired after this, so nothing is sent.
  ['/notifications', LIMITS.notifications, () => ({ url: machine.gateway.url, events: ['agent.hired'] })],
  ['/actions', LIMITS.heldActions, (n) => ({ name: `a${n}`, commands: ['a'] })],
])('%s holds %i, and refuses one more', async (path, limit, make) => {
  await Promise.all(many(limit, (n) => machine.api('POST', path, make(n))));
  const { status, body } = await machine.request('POST', path, make(limit));
  expect([status, body.error.message]).toEqual([413, expect.stringContaining(`${limit} `)]);
});

test.each([
  ['task create --title T --description-file -', /Standard input is over the limit of 4194304/],
  ['secret set big', /over the limit of 65536/],
])('%s refuses input that never ends', async (command, expected) => {
  const argv = ['-c', 'yes | "$@"', 'sh', process.execPath, BIN, ...command.split(' ')];
  await expect(promisify(execFile)('sh', argv, { env: machine.env })).rejects.toMatchObject({
    code: 1,
    stderr: expect.stringMatching(expected),
  });
});

test('stdin is read to its end, even if it comes a little at a time', async () => {
  const trickle = 'for n in $(seq 30); do /bin/echo $n; done';
  const command = `task create --title T --description-file - --json --company ${machine.companyId}`;
  // The first part fills the pipe, so the trickle starts only once the command is reading.
  const script = `{ head -c 70000 /dev/zero | tr '\\0' '#'; ${trickle}; } | "$@"`;
  const argv = ['-c', script, 'sh', process.execPath, BIN, ...command.split(' ')];
  const { stdout } = await promisify(execFile)('sh', argv, { env: machine.env });
  expect(JSON.parse(stdout).description).toMatch(/^#+1\n.*\n30\n$/s);
});

test('a config.json past the limit keeps a machine from starting', async () => {
  const other = newMachine({ env: MEMORY_CAP });
  other.writeConfig(' '.repeat(LIMITS.configBytes + 1));
  await expect(other.up()).rejects.toThrow('config.json is over the limit of 1048576');
});

test('a package on disk is refused by its size, before any of it is read', async () => {
  const path = join(machine.dir, 'package');
  mkdirSync(path);
  writeFileSync(join(path, 'COMPANY.md'), company()['COMPANY.md']);
  writeFileSync(join(path, 'video.mp4'), '');
  truncateSync(join(path, 'video.mp4'), 2 ** 33);
  const { body } = await machine.request('POST', PREVIEW, { source: { type: 'path', path } });
  expect(body.error.message).toContain('Its largest file is video.mp4');
});

test('a comment wakes only so many agents, and an agent has only so many skills', async () => {
  const agents = await Promise.all(many(LIMITS.mentions + 1, (n) => machine.hire({ name: `Named ${n}` })));
  const { id } = await machine.api('POST', ...task());
  await machine.api('POST', `/tasks/${id}/comments`, {
    body: agents.map(({ slug }) => `@${slug}`).join(' '),
  });
  const woken = (await machine.get('/tasks?limit=500')).filter(({ threadId }) => threadId === id);
  expect(woken).toHaveLength(LIMITS.mentions);

  const add = many(LIMITS.agentSkills + 1, () => crypto.randomUUID());
  const { body } = await machine.request('POST', `/agents/${agents[0].id}/skills`, { add });
  expect(body.error.message).toMatch(/add: .*500/);
});
