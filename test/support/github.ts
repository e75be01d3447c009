import { createHash } from 'node:crypto';
import { mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { afterAll, afterEach, expect } from 'vitest';
import { GitHubRepository } from './github-repository.ts';
import { operation } from './github-schema.ts';
import { loopbackServer } from './loopback.ts';

const API = '/api/v3';

/** What GitHub's documentation says that it answers in trouble. */
export const TROUBLE = {
  secondaryLimit: (seconds) => ({
    status: 403,
    headers: { 'retry-after': seconds },
    body: {
      message: 'You have exceeded a secondary rate limit. Please wait a few minutes before you try again.',
    },
  }),
  primaryLimit: (seconds) => ({
    status: 403,
    headers: { 'x-ratelimit-remaining': 0, 'x-ratelimit-reset': Math.floor(Date.now() / 1000) + seconds },
    body: { message: 'API rate limit exceeded for user ID 1.' },
  }),
  serverError: { status: 502, body: { message: 'Server Error' } },
};

/** A GitHub Enterprise Server for one test file. A request or an answer that GitHub's description forbids fails the test. */
export async function loopbackGitHub() {
  const github = new LoopbackGitHub();
  const { url, host } = await loopbackServer((request, response) => void github.handle(request, response));
  const files = [];
  // Logs are served from another host, which must not be sent the token.
  const storage = await loopbackServer((request, response) => {
    if (request.headers.authorization) github.violations.push('The token was sent to another host.');
    response.end(files[request.url.slice(1)]);
  });
  Object.assign(github, {
    url,
    host,
    storage: { ...storage, put: (file) => `${storage.url}/${files.push(file) - 1}` },
  });
  afterEach(() => expect(github.violations.splice(0)).toEqual([]));
  afterAll(() => rmSync(github.dir, { recursive: true, force: true }));
  return github;
}

class LoopbackGitHub {
  dir = realpathSync(mkdtempSync(join(tmpdir(), 'ca-github-')));
  /** The user of each token that is valid. */
  tokens = new Map();
  /** Every request, as `{ route, repo, token, query, status, at }`. */
  log = [];
  violations = [];
  #repositories = new Map();
  #troubles = [];

  newRepository() {
    const repository = new GitHubRepository(this);
    this.#repositories.set(repository.name, repository);
    return repository;
  }

  newToken(login = 'owner') {
    const token = `ghp_${crypto.randomUUID().replaceAll('-', '')}`;
    this.tokens.set(token, login);
    return token;
  }

  /** The options of a machine whose owner has named this host. Git reaches the repositories on the disk. */
  machineOptions(env = {}) {
    return {
      config: { github: { hosts: { [this.host]: { api: this.url + API } }, pollSec: 0.3 } },
      env: {
        GIT_CONFIG_COUNT: '1',
        GIT_CONFIG_KEY_0: `url.${this.dir}/.insteadOf`,
        GIT_CONFIG_VALUE_0: `${this.url}/acme/`,
        ...env,
      },
    };
  }

  /** Answers the next request whose route matches with `answer`. With `late`, the request takes effect all the same. */
  once(pattern, answer, { late = false } = {}) {
    this.#troubles.push({ pattern, answer, late });
  }

  async handle(request, response) {
    const entry = { token: request.headers.authorization?.split(' ')[1], at: Date.now() };
    const { status, headers, body } = await this.#answer(request, entry).catch((error) => {
      this.violations.push(error.stack);
      return { status: 400 };
    });
    this.log.push({ ...entry, status });
    response.writeHead(status, {
      ...(body && { 'content-type': 'application/json; charset=utf-8' }),
      ...headers,
    });
    response.end(body && JSON.stringify(body));
  }

  async #answer(request, entry) {
    const url = new URL(request.url, this.url);
    const sent = await text(request);
    if (!request.headers['user-agent'] || !request.headers['x-github-api-version'])
      throw new Error('A header is missing.');
    const login = this.tokens.get(entry.token);
    if (!login) return { status: 401, body: { message: 'Bad credentials' } };
    entry.repo = url.pathname.split('/')[5];
    const repository = this.#repositories.get(entry.repo);
    if (!repository) return { status: 404, body: { message: 'Not Found' } };

    const { route, params } = routeOf(Object.keys(repository.routes), request.method, url.pathname);
    const [query, body] = [Object.fromEntries(url.searchParams), sent ? JSON.parse(sent) : undefined];
    Object.assign(entry, { route, query });
    const described = operation(route);
    described.checkRequest(params, query, body);
    const index = this.#troubles.findIndex(({ pattern }) => pattern.test(route));
    const [trouble] = index < 0 ? [] : this.#troubles.splice(index, 1);
    const troubled = () => (typeof trouble.answer === 'function' ? trouble.answer() : trouble.answer);
    if (trouble && !trouble.late) return troubled();

    const { status, value, under, location } = repository.routes[route](
      { ...params, ...query, ...body },
      login,
    );
    if (trouble) return troubled();
    const { items, link } = Array.isArray(value) ? pageOf(value, url) : { items: value };
    const answer = described.answer(status, under ? { total_count: value.length, [under]: items } : items);
    const etag = `W/"${createHash('sha256')
      .update(JSON.stringify(answer ?? ''))
      .digest('hex')}"`;
    if (request.headers['if-none-match'] === etag) return { status: 304, headers: { etag } };
    return { status, headers: { etag, ...(link && { link }), ...(location && { location }) }, body: answer };
  }
}

function routeOf(routes, method, path) {
  for (const route of routes) {
    const pattern = new RegExp(`^${route.replace(' ', ` ${API}`).replace(/\{(\w+)\}/g, '(?<$1>[^/]+)')}$`);
    const match = `${method} ${path}`.match(pattern);
    if (match) return { route, params: { ...match.groups } };
  }
  throw new Error(`${method} ${path} is not a route of this server.`);
}

function pageOf(all, url) {
  const size = Math.min(Number(url.searchParams.get('per_page') ?? 30), 100);
  const page = Number(url.searchParams.get('page') ?? 1);
  const next = new URL(url);
  next.searchParams.set('page', String(page + 1));
  return {
    items: all.slice((page - 1) * size, page * size),
    link: all.length > page * size && `<${next}>; rel="next"`,
  };
}
