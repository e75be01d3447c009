import { cpSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'esbuild';
import { SETUP_TOKEN } from '../support/fixtures.ts';
import { ROOT, TestMachine } from '../support/machine.ts';

/** A `serve` whose Worker is `production-worker.js`. */
export class ProductionPlane extends TestMachine {
  constructor() {
    super({ env: { CA_SETUP_TOKEN: SETUP_TOKEN } });
  }

  async start() {
    const copy = join(this.dir, 'package');
    for (const name of ['bin', 'dist', 'package.json'])
      cpSync(join(ROOT, name), join(copy, name), { recursive: true });
    symlinkSync(join(ROOT, 'node_modules'), join(copy, 'node_modules'));
    await build({
      entryPoints: [join(import.meta.dirname, 'production-worker.js')],
      outfile: join(copy, 'dist/worker.js'),
      bundle: true,
      format: 'esm',
      external: ['cloudflare:*', 'node:*'],
      logLevel: 'error',
    });
    this.bin = join(copy, 'bin/company-agents.js');
    await this.serve();
    return this;
  }

  async faults(switches = {}) {
    return (await fetch(`${this.url}/faults`, { method: 'POST', body: JSON.stringify(switches) })).json();
  }

  /** Runs `work` with one fault on. */
  async during(fault, work) {
    await this.faults({ [fault]: true });
    try {
      return await work();
    } finally {
      await this.faults({ [fault]: false });
    }
  }
}
