import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { git } from './workflows.ts';

/** A bare remote with a `main` branch, and a person's checkout of it. */
export class TestRepository {
  constructor({ dir }, files = { 'app.js': 'broken\n' }) {
    const name = crypto.randomUUID().slice(0, 8);
    this.url = join(dir, `${name}.git`);
    this.checkout = join(dir, name);
    git(dir, 'init', '--bare', '--initial-branch=main', this.url);
    git(dir, 'init', '--initial-branch=main', this.checkout);
    this.local('remote', 'add', 'origin', this.url);
    this.local('commit', '--allow-empty', '--message=Begin');
    this.commit(files, 'Add the app');
    this.local('push', '--set-upstream', 'origin', 'main');
  }

  /** Runs git in the remote, or in the checkout. */
  git = (...args) => git(this.url, ...args);
  local = (...args) => git(this.checkout, ...args);

  write(files) {
    for (const [path, content] of Object.entries(files)) {
      mkdirSync(dirname(join(this.checkout, path)), { recursive: true });
      writeFileSync(join(this.checkout, path), content);
    }
  }

  commit(files, message = 'A change by a person') {
    this.write(files);
    this.local('add', '--force', '--', ...Object.keys(files));
    this.local('commit', `--message=${message}`);
  }

  /** Pushes a commit to a branch, as a colleague would. */
  push(branch, files) {
    this.local('fetch', 'origin');
    this.local('checkout', '--detach', `origin/${branch}`);
    this.commit(files);
    this.local('push', 'origin', `HEAD:refs/heads/${branch}`);
    this.local('checkout', 'main');
  }

  /** The files of a commit, without their last line break. */
  files(ref) {
    const paths = this.git('ls-tree', '-r', '-z', '--name-only', ref).split('\0').filter(Boolean);
    return Object.fromEntries(paths.map((path) => [path, this.git('show', `${ref}:${path}`)]));
  }

  refs = (prefix = 'refs/heads') =>
    this.git('for-each-ref', '--format=%(refname)', prefix).split('\n').filter(Boolean);

  hook(name, script) {
    writeFileSync(join(this.url, 'hooks', name), `#!/bin/sh\n${script}\n`, { mode: 0o755 });
  }
}

/** A script that runs shell commands and completes. Each argument is for one run, and the last for all later ones. */
export function rounds(machine, ...commands) {
  const counter = machine.mailbox().path;
  return `const fs = require('fs');
    fs.appendFileSync('${counter}', '.');
    const commands = ${JSON.stringify(commands)};
    return sh(commands[fs.statSync('${counter}').size - 1] ?? commands.at(-1)) || 'Done';`;
}

export const commentsOf = async (machine, { id }) =>
  (await machine.get(`/tasks/${id}/comments`)).map(({ body }) => body);

/** Each run of a task as `stage: outcome`, oldest first. */
export const historyOf = async (machine, task) =>
  (await machine.runsOf(task)).map(({ stage, outcome }) => `${stage ?? 'working'}: ${outcome}`);
