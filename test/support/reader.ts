import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { ROOT, until } from './machine.ts';

/** The commands in a page's `sh` blocks, each on one line and without its comment. */
export function commandsOf(page) {
  const blocks = readFileSync(join(ROOT, page), 'utf8').matchAll(
    /^ *```(?:sh|bash|shell|console)\n(.*?)^ *```/gms,
  );
  return [...blocks]
    .flatMap(([, block]) => block.replace(/ *\\\n */g, ' ').split('\n'))
    .map((line) => line.replace(/(^|\s+)#.*/, '').trim())
    .filter(Boolean);
}

/** A shell on a machine, which keeps its folder and aliases from one command to the next. */
export class Terminal {
  #output = '';
  #shell;
  #keyboard;

  constructor({ env, dir }) {
    this.#keyboard = join(dir, 'keyboard');
    this.#shell = spawn('bash', ['--norc', '-O', 'expand_aliases'], { env, cwd: ROOT, detached: true });
    this.#shell.stdin.write('exec 2>&1\n');
    this.#shell.stdout.setEncoding('utf8').on('data', (text) => {
      this.#output += text;
    });
    const closed = once(this.#shell, 'close');
    onTestFinished(async () => {
      process.kill(-this.#shell.pid, 'SIGTERM');
      await closed;
    });
  }

  /** `input` is what the person pastes when the command asks. */
  async run(command, input = '') {
    writeFileSync(this.#keyboard, input);
    this.#output = '';
    this.#shell.stdin.write(`{ ${command}\n} <'${this.#keyboard}'; echo "[exit $?]"\n`);
    const [, output, code] = await until(() => this.#output.match(/^(.*)\[exit (\d+)\]\n$/s));
    return { output, code: Number(code) };
  }
}
