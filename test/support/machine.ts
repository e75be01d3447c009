import { spawn } from 'node:child_process';
import { once } from 'node:events';
import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  realpathSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';

export const ROOT = join(import.meta.dirname, '../..');
export const BIN = join(ROOT, 'bin/company-agents.js');
/** The Node that started `npm test`, which may be as old as 20. */
export const USERS_NODE = process.env.USERS_NODE ?? process.execPath;

/** An adapter whose agent runs its task's description as JavaScript. See `agent.js`. */
export const scriptAdapter = (more = {}) => ({
  type: 'process',
  binary: process.execPath,
  args: [join(import.meta.dirname, 'agent.js')],
  graceSec: 1,
  ...more,
});

/** Waits until `check` answers with something truthy, and gives that. */
export async function until(check, timeout = 60_000) {
  for (const deadline = Date.now() + timeout; Date.now() < deadline; await sleep(25)) {
    const result = await check();
    if (result) return result;
  }
  throw new Error(`Waited ${timeout / 1000} s in vain for: ${check}`);
}

/** A test's own limit usually ends the wait first. The long fault test may start a process on a starved machine. */
const START_MS = 600_000;
const SETTLED = ['done', 'failed', 'blocked', 'cancelled'];

/** A home of its own and the built product running on it, with none of this shell's variables. */
export class TestMachine {
  dir = realpathSync(mkdtempSync(join(tmpdir(), 'ca-test-')));
  home = join(this.dir, 'home');
  instance = join(this.home, 'instances/default');
  /** What the foreground command has printed. */
  output = '';
  /** The folder that commands run in. */
  cwd = this.dir;
  bin = BIN;
  node = USERS_NODE;
  companyId;
  process;

  /** With `unprivileged`, the permissions of files bind the product even when the tests run as root. */
  constructor({ config = {}, env = {}, unprivileged = false } = {}) {
    const drop = ['setpriv', '--bounding-set=-dac_override,-dac_read_search', '--inh-caps=-all'];
    this.launcher = unprivileged && process.getuid?.() === 0 ? drop : [];
    const PATH = `${dirname(process.execPath)}:/usr/bin:/bin`;
    mkdirSync(join(this.dir, 'tmp'));
    this.env = {
      PATH,
      HOME: this.dir,
      TMPDIR: join(this.dir, 'tmp'),
      COMPANY_AGENTS_HOME: this.home,
      COMPANY_AGENTS_KEY_STORE: 'file',
      // Every home would otherwise compile the product anew, where a user's does so once.
      NODE_COMPILE_CACHE: join(ROOT, 'node_modules/.cache/compiled'),
      ...env,
    };
    this.writeConfig({ ...config, adapters: { script: scriptAdapter(), ...config.adapters } });
  }

  writeConfig(config) {
    mkdirSync(this.instance, { recursive: true });
    writeFileSync(
      join(this.instance, 'config.json'),
      typeof config === 'string' || Buffer.isBuffer(config) ? config : JSON.stringify(config),
    );
  }

  async up(...flags) {
    await this.#foreground('up', '--port', '0', ...flags);
    this.gateway = JSON.parse(readFileSync(join(this.instance, 'gateway.json'), 'utf8'));
    return this;
  }

  /** Runs a control plane alone, and answers with its URL. */
  async serve(port = 0) {
    this.url = await this.#foreground('serve', '--port', String(port));
    return this.url;
  }

  async stop(signal = 'SIGTERM') {
    const child = this.process;
    if (!child || child.exitCode !== null || child.signalCode) return;
    child.kill(signal);
    child.kill('SIGCONT');
    await once(child, 'exit');
  }

  async dispose() {
    await this.stop();
    rmSync(this.dir, { recursive: true, force: true, maxRetries: 5 });
  }

  spawn(...args) {
    // Tests signal and measure a runner by its pid, so it gets no launcher.
    const node = ['up', 'serve'].includes(args[0]) ? process.execPath : this.node;
    const [program, ...rest] = [...this.launcher, node, this.bin, ...args];
    return spawn(program, rest, {
      env: this.env,
      cwd: this.cwd,
      stdio: ['ignore', 'pipe', 'pipe'],
    });
  }

  /** Runs a command, whether it succeeds or not. */
  async cli(...args) {
    const child = this.spawn(...args);
    const read = async (stream) => Buffer.concat(await Array.fromAsync(stream)).toString();
    const [stdout, stderr, [code]] = await Promise.all([
      read(child.stdout),
      read(child.stderr),
      once(child, 'close'),
    ]);
    return { code, stdout, stderr };
  }

  /** Runs a command that must succeed, with `--json`, in the current company. */
  async json(...args) {
    const { code, stdout, stderr } = await this.cli(
      ...args,
      '--json',
      ...(this.companyId ? ['--company', this.companyId] : []),
    );
    if (code !== 0) throw new Error(`${args.join(' ')} exited ${code}: ${stderr}`);
    return JSON.parse(stdout);
  }

  /** Calls the gateway, whether it succeeds or not. A path outside `/api` is under the current company. */
  async request(method, path, body, token = this.gateway.token) {
    const url =
      this.gateway.url + (path.startsWith('/api') ? path : `/api/companies/${this.companyId}${path}`);
    const response = await fetch(url, {
      method,
      headers: { authorization: `Bearer ${token}` },
      body: body && JSON.stringify(body),
    });
    const text = await response.text();
    return {
      status: response.status,
      body: response.headers.get('content-type')?.startsWith('application/json') ? JSON.parse(text) : text,
    };
  }

  async api(method, path, body) {
    const answer = await this.request(method, path, body);
    if (answer.status >= 300)
      throw new Error(`${method} ${path} answered ${answer.status}: ${JSON.stringify(answer.body)}`);
    return answer.body;
  }

  get = (path) => this.api('GET', path);

  /** Creates a company, which becomes the current one. Retries are immediate unless it says otherwise. */
  async createCompany({ settings, ...fields } = {}) {
    const company = await this.api('POST', '/api/companies', {
      name: 'Acme',
      settings: { retryBackoffSec: 0, ...settings },
      ...fields,
    });
    this.companyId = company.id;
    return company;
  }

  hire(fields = {}) {
    return this.api('POST', '/agents', { name: 'Worker', adapterType: 'script', ...fields });
  }

  /** Gives a script to an agent: the one named in `fields`, or else a new hire. */
  async assign(script, { assigneeAgentId, ...fields } = {}) {
    const agentId = assigneeAgentId ?? (await this.hire()).id;
    return this.api('POST', '/tasks', {
      title: 'A task',
      description: script,
      assigneeAgentId: agentId,
      ...fields,
    });
  }

  /** Waits for a task to be done, failed, blocked or cancelled, or to reach one of `statuses`. */
  settled({ id }, statuses = SETTLED) {
    return until(async () => {
      const task = await this.get(`/tasks/${id}`);
      return statuses.includes(task.status) && task;
    });
  }

  async run(script, fields) {
    return this.settled(await this.assign(script, fields));
  }

  /** A task's runs, oldest first. */
  async runsOf({ id }) {
    return (await this.get(`/runs?taskId=${id}`)).reverse();
  }

  async logOf(runId) {
    return (await this.get(`/runs/${runId}/log`))
      .split('\n')
      .filter(Boolean)
      .map((line) => JSON.parse(line));
  }

  /** A path through which a script can tell the test something, and a way to wait for it. */
  mailbox() {
    const path = join(this.dir, `mailbox-${crypto.randomUUID()}`);
    return {
      path,
      /** Script source that posts the value of `expression`. */
      post: (expression) =>
        `require('fs').writeFileSync('${path}.tmp', JSON.stringify(${expression})); require('fs').renameSync('${path}.tmp', '${path}');`,
      read: async () => (await until(() => existsSync(path))) && JSON.parse(readFileSync(path, 'utf8')),
      /** Script source that waits until the test calls `open`. */
      wait: `while (!require('fs').existsSync('${path}')) await sleep(20);`,
      open: () => writeFileSync(path, 'true'),
    };
  }

  async #foreground(...args) {
    const child = this.spawn(...args);
    [this.process, this.output] = [child, ''];
    for (const stream of [child.stdout, child.stderr]) {
      stream.on('data', (chunk) => {
        this.output += chunk;
      });
    }
    return until(() => {
      if (child.exitCode !== null) throw new Error(`${args[0]} exited ${child.exitCode}: ${this.output}`);
      return this.output.match(/is up at (http:\/\/[\w.:]+)/)?.[1];
    }, START_MS);
  }
}
