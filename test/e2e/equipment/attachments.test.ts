import { hash, randomBytes } from 'node:crypto';
import { mkdirSync, readdirSync, readFileSync, statSync, truncateSync, writeFileSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { expect, test } from 'vitest';
import { LIMITS } from '../../../shared/src/limits.ts';
import {
  connectedMachine,
  joinedMachine,
  newMachine,
  newPlane,
  sharedMachine,
} from '../../support/fixtures.ts';
import { scriptAdapter, until } from '../../support/machine.ts';
import { startWiretap } from '../../support/wiretap.ts';

const SECRET = 'sk-a-secret-of-this-machine';
const env = { CA_PASSPHRASE: 'correct horse battery staple' };
const machine = sharedMachine({
  env,
  config: { adapters: { script: scriptAdapter({ env: { MY_API_KEY: SECRET } }) } },
});

const sha256 = (content) => hash('sha256', content);
/** Script source: the name and checksum of each attachment that `read_task` lists now. */
const SEEN = `(await call('read_task')).value.attachments.map(({ name, path }) =>
  [name, require('crypto').hash('sha256', require('fs').readFileSync(path))])`;

function save(on, name, content) {
  const path = join(on.dir, name);
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, content);
  return path;
}

const create = (on, agent, script, ...files) =>
  on.json(
    'task',
    'create',
    '--agent',
    agent.id,
    '--title',
    'T',
    '--description',
    script,
    ...files.flatMap((file) => ['--attach', file]),
  );

function send(on, path, init = {}) {
  const headers = { authorization: `Bearer ${on.gateway.token}` };
  return fetch(`${on.gateway.url}/api/companies/${on.companyId}${path}`, { headers, ...init });
}

const upload = (on, taskId, name, body) =>
  send(on, `/tasks/${taskId}/uploads?${new URLSearchParams({ name })}`, { method: 'POST', body });

/** Makes a task with these files through the API. */
async function assignWith(on, script, files, fields = {}) {
  const id = crypto.randomUUID();
  const attachmentIds = [];
  for (const [name, content] of Object.entries(files))
    attachmentIds.push((await (await upload(on, id, name, content)).json()).id);
  return on.assign(script, { id, attachmentIds, ...fields });
}

test('files go sealed to another machine and back, across a key rotation, and tampering is noticed', async () => {
  const tap = await startWiretap((await newPlane()).url);
  const desk = await connectedMachine(tap.url, {}, '--max-runs', '0');
  await desk.createCompany();
  const agent = await desk.hire();
  const [scan, note] = [randomBytes(10 * 2 ** 20 + 1), 'the merger is off'];
  const script = `
    require('fs').writeFileSync('.gitignore', 'out'); sh('mkdir out; echo findings > out/report.md');
    await call('attach_file', { path: 'out/report.md' }); await call('attach_file', { path: 'out/report.md' });
    return ${SEEN}`;
  const files = [save(desk, 'Résumé scan.pdf', scan), save(desk, 'a/note', note), save(desk, 'b/NOTE', '')];
  const task = await create(desk, agent, script, ...files);
  await desk.json('key', 'rotate');
  const worker = await joinedMachine(desk);

  const done = await desk.settled(task);
  expect(done.output).toEqual([
    ['Résumé scan.pdf', sha256(scan)],
    ['note', sha256(note)],
    ['NOTE', sha256('')],
  ]);
  expect(done.attachments.map(({ bytes }) => bytes)).toEqual([scan.length, note.length, 0, 9]);
  await desk.json('task', 'files', '1', '--out', 'got');
  const got = (name) => readFileSync(join(desk.dir, 'got', name));
  expect(readdirSync(join(desk.dir, 'got')).sort()).toEqual([
    'NOTE-2',
    'Résumé scan.pdf',
    'note',
    'report.md',
  ]);
  expect([sha256(got('Résumé scan.pdf')), String(got('report.md'))]).toEqual([sha256(scan), 'findings\n']);
  for (const text of [
    'scan.pdf',
    'report.md',
    note,
    btoa(note),
    sha256(note),
    scan.toString('base64', 0, 30),
  ])
    expect(
      tap.sent.some((request) => request.includes(text)),
      text,
    ).toBe(false);

  // Each of these answers is one that the control plane has really given, but for something else.
  const answers = new Map();
  tap.rewriteAnswer = ({ url }, text) => answers.set(url.replace(/^.*\/tasks\/[^/]+/, ''), text) && text;
  const contents = { 'one.bin': randomBytes(500_000), 'two.bin': randomBytes(500_000) };
  const victim = await desk.settled(
    await assignWith(desk, "return 'ran'", contents, { assigneeAgentId: agent.id }),
  );
  const [one, two] = victim.attachments.map(({ id }) => `/attachments/${id}/parts/`);
  const list = JSON.parse(answers.get('/attachments'));
  const honest = new Map(answers);
  await desk.get(`/tasks/${task.id}/attachments`);
  const tampering = [
    [/out of order/, { [`${one}0`]: honest.get(`${one}1`), [`${one}1`]: honest.get(`${one}0`) }],
    [/taken from another file/, { [`${one}1`]: honest.get(`${two}1`) }],
    [/forged/, { [`${one}2`]: '{}' }],
    [/one is missing/, { '/attachments': JSON.stringify([{ ...list[0], bytes: 192 * 1024 }]) }],
    [/name or checksum/, { '/attachments': JSON.stringify([{ ...list[0], name: list[1].name }]) }],
    [/belongs to another task/, { '/attachments': answers.get('/attachments') }],
  ];
  for (const [cause, forged] of tampering) {
    tap.rewriteAnswer = ({ url }, text) => forged[url.replace(/^.*\/tasks\/[^/]+/, '')] ?? text;
    await desk.api('POST', `/tasks/${victim.id}/retry`, {});
    expect(await desk.settled(victim)).toMatchObject({
      status: 'failed',
      error: expect.stringMatching(cause),
    });
  }
  tap.rewriteAnswer = ({ url }, text) => (url.endsWith(`${one}1`) ? honest.get(`${one}0`) : text);
  const partial = await desk.cli('task', 'files', victim.id, '--out', 'partial');
  expect(partial).toMatchObject({ code: 1, stderr: expect.stringMatching(/one.bin failed verification/) });
  expect(readdirSync(join(desk.dir, 'partial'))).toEqual(['two.bin']);
  expect((await worker.get(`/agents/${agent.id}`)).status).toBe('idle');

  // An upload that is refused half-way is deleted, and no task is made.
  const before = (await desk.get('/tasks')).length;
  tap.rewriteAnswer = ({ url }, text) => (/uploads\/.*\/parts\/1$/.test(url) ? 'cut off' : text);
  tap.sent.length = 0;
  await expect(create(desk, agent, '', save(desk, 'cut.bin', contents['one.bin']))).rejects.toThrow(
    /Cannot reach/,
  );
  expect(tap.sent.filter((request) => request.startsWith('DELETE'))).toHaveLength(1);
  expect(await desk.get('/tasks')).toHaveLength(before);
});

test("a comment's file reaches a running agent before the comment does, and a reopened or mentioned one", async () => {
  await machine.createCompany();
  const shot = randomBytes(2_000_000);
  const listening = machine.mailbox();
  const task = await machine.assign(`
    if (task.lastOutput) return ${SEEN};
    ${listening.post('true')}
    await next((event) => event.text === 'And hurry');
    const texts = received.filter(({ type }) => type === 'comment').map(({ text }) => text);
    return { texts, bytes: require('fs').statSync(texts[0].match(/^- (.*) \\(/m)[1]).size }`);
  await listening.read();
  const { id } = await (await upload(machine, task.id, 'shot.png', shot)).json();
  await machine.api('POST', `/tasks/${task.id}/comments`, { body: 'See this', attachmentIds: [id] });
  await machine.api('POST', `/tasks/${task.id}/comments`, { body: 'And hurry' });
  expect((await machine.settled(task)).output).toEqual({
    texts: [expect.stringMatching(/^See this\n\nAttached:\n- .*attachments\/shot.png/), 'And hurry'],
    bytes: shot.length,
  });

  const posted = await machine.json('task', 'comment', '1', '--attach', save(machine, 'shot.png', 'newer'));
  expect(posted).toMatchObject({ body: 'Attached: shot.png', attachmentIds: [expect.any(String)] });
  const both = [
    ['shot.png', sha256(shot)],
    ['shot.png', sha256('newer')],
  ];
  expect((await machine.settled(task)).output).toEqual(both);

  await machine.hire({ name: 'Guest' });
  await machine.api('POST', `/tasks/${task.id}/comments`, {
    body: `// @guest\nreturn ${SEEN}`,
    reopen: false,
  });
  expect((await machine.settled((await machine.get('/tasks'))[0])).output).toEqual(both);

  expect(
    (await machine.cli('task', 'detach', '1', 'shot.png', '--company', machine.companyId)).stderr,
  ).toMatch(/Give the id of one/);
  await machine.json('task', 'detach', '1', id.slice(0, 8));
  expect((await machine.get('/tasks/1')).attachments).toMatchObject([{ bytes: 5 }]);
});

test.each([
  ['is started again', "await call('wait_for_results'); await forever()"],
  [
    'is still running',
    `while ((await api('GET', '/tasks/' + part.value.id)).body.status !== 'done') await sleep(50);
    await call('wait_for_results');`,
  ],
])("a subtask gets its parent's files, and a parent that %s gets the subtask's", async (_, waiting) => {
  await machine.createCompany();
  await machine.hire({ name: 'Helper' });
  const subtask = `sh('cat ' + task.attachments[0].path + ' > copy.txt'); await call('attach_file', { path: 'copy.txt' }); return 1`;
  const script = `
    if (!task.subtasks.length) {
      const part = await call('delegate_subtask', { agent: 'helper', title: 'Copy', description: ${JSON.stringify(subtask)} });
      ${waiting}
    }
    return ${SEEN}`;
  const { output } = await machine.settled(await assignWith(machine, script, { 'brief.txt': 'brief' }));
  expect(output).toEqual([
    ['brief.txt', sha256('brief')],
    ['copy.txt', sha256('brief')],
  ]);
});

test('attach_file takes only ordinary files of the workspace, with no secret in them', async () => {
  await machine.createCompany();
  const outside = save(machine, 'private/key', 'private');
  const refusals = {
    [outside]: /not inside the workspace/,
    '../x': /not inside the workspace/,
    link: /not inside the workspace/,
    'folder-link/key': /not inside the workspace/,
    hard: /hard link/,
    pipe: /not an ordinary file/,
    '.': /not an ordinary file/,
    missing: /does not exist/,
    '.run/checkpoint.json': /runtime's own/,
    huge: /over the limit of 26214400 bytes/,
    'leak.log': /holds one of this machine's secrets/,
    'leak.utf16': /holds one of this machine's secrets/,
  };
  const task = await machine.run(`
    sh('ln -s ${outside} link; ln -s ${dirname(outside)} folder-link; ln ${outside} hard; mkfifo pipe');
    sh('echo "key: $MY_API_KEY" > leak.log; echo fine > fine.txt; ln -s fine.txt inner; touch huge');
    require('fs').truncateSync('huge', ${LIMITS.attachmentBytes + 1});
    require('fs').writeFileSync('leak.utf16', process.env.MY_API_KEY, 'utf16le');
    const errors = [];
    for (const path of ${JSON.stringify(Object.keys(refusals))}) errors.push((await call('attach_file', { path })).error);
    await call('attach_file', { path: process.cwd() + '/inner', name: 'a/../b.txt' });
    sh('rm huge pipe');
    return [...errors, (await api('POST', '/tasks/1/uploads?name=x', process.env.MY_API_KEY)).body.error.message]`);
  expect(task.output).toEqual(
    [...Object.values(refusals), /secrets/].map((cause) => expect.stringMatching(cause)),
  );
  expect(task.attachments).toMatchObject([{ name: 'a_.._b.txt', bytes: 5 }]);

  const { id } = await machine.hire({ policy: { denyTools: ['attach_file'] } });
  const denied = await machine.run("return (await api('POST', '/tasks/2/uploads?name=x', 'x')).status", {
    assigneeAgentId: id,
  });
  expect(denied.output).toBe(403);
});

test('the gateway serves an image as one, and all else as a download that cannot run', async () => {
  await machine.createCompany();
  const script = '<script>alert(1)</script>';
  const files = {
    'no extension': Buffer.from('89504e470d0a1a0a0000', 'hex'),
    'page.html': script,
    'drawing.svg': `<svg xmlns="http://www.w3.org/2000/svg">${script}</svg>`,
    'fake "é"\r\n.png': script,
  };
  const task = await machine.settled(await assignWith(machine, 'return 1', files));
  const served = [];
  for (const { id } of task.attachments) {
    const { headers } = await send(machine, `/tasks/${task.number}/attachments/${id}/content`);
    expect(headers.get('content-security-policy')).toBe("default-src 'none'; sandbox");
    expect(headers.get('x-content-type-options')).toBe('nosniff');
    served.push(`${headers.get('content-type')} ${headers.get('content-disposition')}`);
  }
  const download = "application/octet-stream attachment; filename*=UTF-8''";
  expect(served).toEqual([
    "image/png inline; filename*=UTF-8''no%20extension",
    `${download}page.html`,
    `${download}drawing.svg`,
    `${download}fake%20_%C3%A9___.png`,
  ]);
});

test('the command names a file that cannot be attached, and replaces none without being asked', async () => {
  await machine.createCompany();
  const agent = await machine.hire();
  const huge = save(machine, 'huge.mov', '');
  truncateSync(huge, LIMITS.attachmentBytes + 1);
  await expect(create(machine, agent, '', 'nowhere.png')).rejects.toThrow(/There is no file nowhere.png/);
  await expect(create(machine, agent, '', machine.dir)).rejects.toThrow(/pack it into an archive/);
  await expect(create(machine, agent, '', huge)).rejects.toThrow(/the limit for an attachment is 25 MiB/);
  expect(await machine.get('/tasks')).toEqual([]);

  await machine.settled(await assignWith(machine, 'return 1', { 'a.txt': 'theirs' }));
  const mine = save(machine, 'mine/a.txt', 'mine');
  await expect(machine.json('task', 'files', '1', '--out', 'mine')).rejects.toThrow(/add --force/);
  expect(readFileSync(mine, 'utf8')).toBe('mine');
  await machine.json('task', 'files', '1', '--out', 'mine', '--force');
  expect(readFileSync(mine, 'utf8')).toBe('theirs');
});

test('task files also writes what a task with no repository made', async () => {
  await machine.createCompany();
  const script = `sh('mkdir src; echo code > src/é.js; echo final > report.md; echo run > go; chmod +x go; ln -s go link');
    await call('attach_file', { path: 'report.md' }); return 1`;
  await machine.settled(await assignWith(machine, script, { src: 'a file' }));
  const { stdout, stderr } = await machine.cli(
    'task',
    'files',
    '1',
    '--out',
    'made',
    '--json',
    '--company',
    machine.companyId,
  );
  const files = JSON.parse(stdout).map(({ path }) => [
    relative(join(machine.dir, 'made'), path),
    readFileSync(path, 'utf8'),
  ]);
  expect(Object.fromEntries(files)).toEqual({
    go: 'run\n',
    'report.md': 'final\n',
    'src/é.js': 'code\n',
    'src-2': 'a file',
  });
  expect(statSync(join(machine.dir, 'made/go')).mode & 0o100).toBe(0o100);
  expect(stderr).toMatch(/links were left out: link/);
});

test('a backup holds attachments, and an export says that it does not', async () => {
  const { id } = await machine.createCompany();
  const content = randomBytes(600_000);
  const task = await machine.settled(await assignWith(machine, `return ${SEEN}`, { 'a.bin': content }));
  const exported = await machine.json(
    'company',
    'export',
    id,
    '--out',
    'package',
    '--include',
    'company,agents,tasks',
  );
  expect(exported.warnings).toContainEqual(expect.stringMatching(/attachments are left out.*task files 1/));
  const { path } = await machine.json('backup', 'acme.backup', '--with-keys');

  const other = await newMachine({ env }).up();
  await other.json('restore', path);
  other.companyId = id;
  await other.api('POST', `/tasks/${task.id}/retry`, {});
  await until(async () => (await other.runsOf(task)).length === 2);
  expect(await other.settled(task)).toMatchObject({ status: 'done', output: [['a.bin', sha256(content)]] });
});
