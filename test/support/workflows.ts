import { execFileSync } from 'node:child_process';
import { createHmac } from 'node:crypto';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { until } from './machine.ts';

/** Applies a workflow through the gateway. JSON is YAML, so `fields` is the file. */
export const apply = (machine, fields) =>
  machine.api('POST', '/workflows/apply', { source: JSON.stringify({ name: 'Flow', ...fields }) });

/** A step for an agent named Worker, whose prompt is its script. */
export const step = (id, prompt, more = {}) => ({ id, agent: 'worker', prompt, ...more });

export const start = (machine, body = {}) => machine.api('POST', '/workflows/flow/runs', body);

export function reached(machine, { id }, statuses = ['done', 'failed', 'cancelled', 'blocked']) {
  return until(async () => {
    const { body: run } = await machine.request('GET', `/workflow-runs/${id}`);
    return statuses.includes(run.status) && run;
  }, 100_000);
}

export function git(cwd, ...args) {
  const identity = ['-c', 'user.name=Test', '-c', 'user.email=test@example.com'];
  const env = { PATH: '/usr/bin:/bin', HOME: cwd };
  return execFileSync('git', [...identity, ...args], { cwd, env, encoding: 'utf8', stdio: 'pipe' }).trim();
}

/** A bare repository whose `main` has `app.js`. */
export function newRepository({ dir }) {
  const [seed, bare] = ['seed', 'bare.git'].map((name) => join(dir, `${crypto.randomUUID()}-${name}`));
  git(dir, 'init', '--initial-branch=main', seed);
  git(seed, 'commit', '--allow-empty', '--message=Begin');
  writeFileSync(join(seed, 'app.js'), 'broken\n');
  git(seed, 'add', '.');
  git(seed, 'commit', '--message=Add the app');
  git(dir, 'clone', '--bare', seed, bare);
  return bare;
}

/** Posts as GitHub does, and answers with the status. */
export async function deliver({ url, secret }, payload, id = crypto.randomUUID()) {
  const body = JSON.stringify(payload);
  const headers = {
    'content-type': 'application/json',
    'x-github-event': 'issues',
    'x-github-delivery': id,
    'x-hub-signature-256': `sha256=${createHmac('sha256', secret).update(body).digest('hex')}`,
  };
  const response = await fetch(url, { method: 'POST', headers, body });
  await response.arrayBuffer();
  return response.status;
}
