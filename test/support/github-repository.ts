import { TestRepository } from './repositories.ts';

const REPO = '/repos/{owner}/{repo}';
let lastId = 1000;
let clock = Date.now();
const now = () => new Date(++clock).toISOString();
const userOf = (login) => ({ login, type: login.endsWith('[bot]') ? 'Bot' : 'User' });
const ok = (value) => ({ status: 200, value });
const NOT_FOUND = { status: 404, value: { message: 'Not Found' } };

/** A repository on the loopback GitHub: real git, and what people do beside it. */
export class GitHubRepository extends TestRepository {
  id = ++lastId;
  permissions = { maintainer: 'write', owner: 'admin', helper: 'read', stranger: 'read' };
  issues = [];
  pulls = [];
  /** Lists by the number of an issue or pull request, or by commit. */
  #lists = new Map();
  #logs = new Map();

  constructor(github) {
    super(github);
    this.name = this.url.match(/(\w+)\.git$/)[1];
    this.page = `${github.url}/acme/${this.name}`;
    this.address = `${this.page}.git`;
    this.storage = github.storage;
  }

  list = (kind, key) =>
    this.#lists.get(`${kind} ${key}`) ?? this.#lists.set(`${kind} ${key}`, []).get(`${kind} ${key}`);
  tip = ({ head }) => this.git('rev-parse', `refs/heads/${head.ref}`);

  openIssue(title, body = '') {
    const number = this.issues.length + this.pulls.length + 1;
    const issue = {
      id: ++lastId,
      number,
      title,
      body,
      state: 'open',
      labels: [],
      html_url: `${this.page}/issues/${number}`,
      updated_at: now(),
    };
    this.issues.push(issue);
    return issue;
  }

  label(issue, name, login) {
    Object.assign(issue, { labels: [name], updated_at: now() });
    this.list('events', issue.number).push({ event: 'labeled', label: { name }, actor: userOf(login) });
  }

  comment({ number }, login, body) {
    return this.#write('comments', number, login, { body, created_at: now() });
  }

  review({ number }, login, state, body, ...onLines) {
    const review = this.#write('reviews', number, login, {
      state,
      body,
      ...(state !== 'PENDING' && { submitted_at: now() }),
    });
    for (const line of onLines)
      this.#write('lines', number, login, { ...line, pull_request_review_id: review.id, created_at: now() });
  }

  /** A job of GitHub Actions on the branch's tip. With no conclusion it is still running. */
  runCheck(pull, name, conclusion, log = '') {
    const run = {
      id: ++lastId,
      name,
      conclusion,
      completed_at: conclusion && now(),
      app: { slug: 'github-actions' },
    };
    this.#logs.set(String(run.id), log);
    this.list('checks', this.tip(pull)).push(run);
    return run;
  }

  setStatus = (pull, context, state, description) =>
    this.list('statuses', this.tip(pull)).unshift({ context, state, description, updated_at: now() });

  close(pull) {
    Object.assign(pull, { state: 'closed', head: { ...pull.head, sha: this.tip(pull) } });
  }

  /** Squashes it onto the base, and deletes its branch. */
  merge(pull) {
    const commit = this.git('commit-tree', `${this.tip(pull)}^{tree}`, '-p', pull.base.ref, '-m', pull.title);
    this.git('update-ref', `refs/heads/${pull.base.ref}`, commit);
    this.close(pull);
    this.git('update-ref', '-d', `refs/heads/${pull.head.ref}`);
    Object.assign(pull, { merged_at: now(), merge_commit_sha: commit });
  }

  #write(kind, number, login, fields) {
    const id = ++lastId;
    const written = { id, user: userOf(login), html_url: `${this.page}/issues/${number}#${id}`, ...fields };
    this.list(kind, number).push(written);
    return written;
  }

  #shown = (pull) =>
    pull.state === 'open' ? { ...pull, head: { ...pull.head, sha: this.tip(pull) } } : pull;
  #pull = (number) => this.pulls.find((pull) => pull.number === Number(number));

  #openPull({ head, base, title, body }) {
    if (this.pulls.some((pull) => pull.head.ref === head && pull.state === 'open')) {
      const errors = [{ code: 'custom', message: `A pull request already exists for acme:${head}.` }];
      return { status: 422, value: { message: 'Validation Failed', errors } };
    }
    const number = this.issues.length + this.pulls.length + 1;
    const pull = {
      number,
      title,
      body,
      state: 'open',
      html_url: `${this.page}/pull/${number}`,
      head: { ref: head, repo: { id: this.id } },
      base: { ref: base },
    };
    this.pulls.push(pull);
    return { status: 201, value: this.#shown(pull) };
  }

  /** Each takes the request's parameters and body as one object, and the token's user. */
  routes = {
    [`GET ${REPO}`]: (_, login) =>
      ok({
        id: this.id,
        owner: { login: 'acme' },
        permissions: { push: this.permissions[login] !== 'read' },
      }),
    [`GET ${REPO}/collaborators/{username}/permission`]: ({ username }) =>
      this.permissions[username] ? ok({ permission: this.permissions[username] }) : NOT_FOUND,
    [`GET ${REPO}/pulls`]: ({ head, state = 'open' }) =>
      ok(
        this.pulls
          .filter((pull) => `acme:${pull.head.ref}` === head && [pull.state, 'all'].includes(state))
          .map(this.#shown)
          .reverse(),
      ),
    [`POST ${REPO}/pulls`]: (fields) => this.#openPull(fields),
    [`GET ${REPO}/pulls/{pull_number}`]: ({ pull_number }) => ok(this.#shown(this.#pull(pull_number))),
    [`PATCH ${REPO}/pulls/{pull_number}`]: ({ pull_number, ...changes }) => {
      const pull = this.#pull(pull_number);
      const { body = pull.body, state = pull.state, base = pull.base.ref } = changes;
      return ok(this.#shown(Object.assign(pull, { body, state, base: { ref: base } })));
    },
    [`GET ${REPO}/pulls/{pull_number}/reviews`]: ({ pull_number }) => ok(this.list('reviews', pull_number)),
    [`GET ${REPO}/pulls/{pull_number}/comments`]: ({ pull_number }) => ok(this.list('lines', pull_number)),
    [`GET ${REPO}/commits/{ref}/check-runs`]: ({ ref }) => ({
      ...ok(this.list('checks', ref)),
      under: 'check_runs',
    }),
    [`GET ${REPO}/commits/{ref}/statuses`]: ({ ref }) => ok(this.list('statuses', ref)),
    [`GET ${REPO}/actions/jobs/{job_id}/logs`]: ({ job_id }) => ({
      status: 302,
      location: this.storage.put(this.#logs.get(job_id)),
    }),
    [`GET ${REPO}/issues`]: ({ labels }) =>
      ok(
        this.issues.filter(
          (issue) =>
            issue.state === 'open' &&
            issue.labels.some((name) => name.toLowerCase() === labels.toLowerCase()),
        ),
      ),
    [`GET ${REPO}/issues/{issue_number}`]: ({ issue_number }) => {
      const pull = this.#pull(issue_number);
      const issue = pull
        ? { html_url: pull.html_url, pull_request: {} }
        : this.issues.find(({ number }) => number === Number(issue_number));
      return issue ? ok(issue) : NOT_FOUND;
    },
    [`GET ${REPO}/issues/{issue_number}/events`]: ({ issue_number }) => ok(this.list('events', issue_number)),
    [`GET ${REPO}/issues/{issue_number}/comments`]: ({ issue_number }) =>
      ok(this.list('comments', issue_number)),
    [`POST ${REPO}/issues/{issue_number}/comments`]: ({ issue_number: number, body }, login) => ({
      status: 201,
      value: this.comment({ number }, login, body),
    }),
    [`PATCH ${REPO}/issues/comments/{comment_id}`]: ({ comment_id, body }) =>
      ok(
        Object.assign(
          [...this.#lists.values()].flat().find(({ id }) => id === Number(comment_id)),
          { body },
        ),
      ),
  };
}
