import { beforeEach, expect, test } from 'vitest';
import { githubConfig } from '../../../runner/src/config/github.ts';
import { apiOf, GitHubHosts } from '../../../runner/src/forge/github/hosts.ts';
import { loopbackGitHub, TROUBLE } from '../../support/github.ts';

const github = await loopbackGitHub();
const config = githubConfig.parse({
  hosts: { [github.host]: { api: `${github.url}/api/v3`, secret: 'WORK_TOKEN' } },
});
let [repository, forge, issue] = [{}, {}, {}];

beforeEach(async () => {
  repository = github.newRepository();
  issue = repository.openIssue('Broken');
  const secrets = { WORK_TOKEN: `${github.newToken()}\r\n`, GH_TOKEN: 'ghp_for_another_host' };
  const hosts = new GitHubHosts({ all: async () => secrets });
  forge = await hosts.open(config, `${github.host}/acme/${repository.name}`, new AbortController().signal);
  github.log.length = 0;
});

const statuses = () => github.log.splice(0).map(({ status }) => status);

test('reads are conditional, and a page that follows a full one is not missed', async () => {
  const count = async () => (await forge.remarksOnIssue(issue.number)).length;
  for (let index = 0; index < 100; index++) repository.comment(issue, 'helper', 'Me too');
  expect(await count()).toBe(100);
  repository.comment(issue, 'helper', 'And me');
  expect(await count()).toBe(101);
  statuses();
  expect(await count()).toBe(101);
  expect(statuses()).toEqual([304, 304]);
});

test.each([
  ['secondary', () => TROUBLE.secondaryLimit(120)],
  ['primary', () => TROUBLE.primaryLimit(600)],
  ['bare', { status: 429, body: { message: 'Too many requests' } }],
])('nothing is sent during a %s rate limit', async (_, answer) => {
  github.once(/issues/, answer);
  for (const ask of [() => forge.issue(1), () => forge.mayWrite()])
    await expect(ask()).rejects.toMatchObject({
      fault: 'unavailable',
      message: expect.stringContaining('until'),
    });
  expect(statuses()).toHaveLength(1);
});

test('a server that keeps failing is given three tries', async () => {
  for (let count = 0; count < 3; count++) github.once(/issues/, TROUBLE.serverError);
  await expect(forge.issue(1)).rejects.toMatchObject({ fault: 'unavailable' });
  expect(statuses()).toEqual([502, 502, 502]);
});

test('a renamed repository is followed, and a next page on another host is not', async () => {
  const renamed = github.newRepository();
  renamed.openIssue('Moved');
  github.once(/issues/, {
    status: 301,
    headers: { location: `/api/v3/repos/acme/${renamed.name}/issues/1` },
  });
  expect((await forge.issue(1)).title).toBe('Moved');
  github.once(/comments/, {
    status: 200,
    headers: { link: `<${github.storage.url}/0>; rel="next"` },
    body: [],
  });
  await expect(forge.remarksOnIssue(1)).rejects.toThrow('another host');
  expect(github.storage.requests).toEqual([]);
});

test('failures wait for the other checks, but not for ever, and a status that was mended is none', async () => {
  const pull = { head: { ref: 'main' } };
  const failed = async () => (await forge.failedChecks(repository.tip(pull))).map(({ name }) => name);
  repository.setStatus(pull, 'deploy', 'failure', 'No');
  repository.setStatus(pull, 'deploy', 'success', 'Yes');
  repository.runCheck(pull, 'slow', null);
  const run = repository.runCheck(pull, 'test', 'failure');
  expect(await failed()).toEqual([]);
  run.completed_at = new Date(Date.now() - 16 * 60_000).toISOString();
  expect(await failed()).toEqual(['test']);
});

test('a review comes with its lines, and a draft and an approval with no words do not come', async () => {
  repository.review(issue, 'owner', 'PENDING', 'Draft', { path: 'a.js', line: 1, body: 'Draft' });
  repository.review(issue, 'owner', 'APPROVED', '');
  repository.review(issue, 'maintainer', 'CHANGES_REQUESTED', '', { path: 'app.js', line: 3, body: 'Why?' });
  expect(await forge.remarksOnPullRequest(issue.number)).toMatchObject([
    { kind: 'changes' },
    { place: 'app.js:3', text: 'Why?' },
  ]);
});

test("each kind of host has its API's address, and none is in clear", () => {
  expect(['github.com', 'acme.ghe.com', 'git.example.com'].map(apiOf)).toEqual([
    'https://api.github.com',
    'https://api.acme.ghe.com',
    'https://git.example.com/api/v3',
  ]);
  expect(
    githubConfig.safeParse({ hosts: { 'git.example.com': { api: 'http://git.example.com' } } }).success,
  ).toBe(false);
});
