// The package's `company-agents/sdk/testing` export.
import { mkdtemp, realpath, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Supervisor } from '../../host/processes/supervisor.ts';
import type { Adapter } from '../sdk/adapter.ts';
import { FakeRun } from './fake-run.ts';
import type { FakeTask, FakeTaskResult } from './fake-task.ts';

export type { FakeTask, FakeTaskResult };

/**
 * Puts an adapter through one run, with a real child process or socket and a real MCP server, but no company.
 *
 * @example
 * const result = await new AdapterTestHarness(new Mine()).runFakeTask({ scriptedOutput: ['DONE: {}'] });
 * assert.equal(result.status, 'complete');
 */
export class AdapterTestHarness {
  readonly #adapter: Adapter;
  #used = false;

  constructor(adapter: Adapter) {
    this.#adapter = adapter;
  }

  /** Settles once every process that the run started is gone. It rejects if `launch` does, or a cost is invalid. */
  async runFakeTask(task: FakeTask = {}): Promise<FakeTaskResult> {
    if (this.#used)
      throw new Error('An adapter serves one run. Make a new adapter and harness for each task.');
    this.#used = true;
    const folder = await realpath(await mkdtemp(join(tmpdir(), 'company-agents-harness-')));
    const supervisor = await Supervisor.start(join(folder, 'processes'));
    try {
      return await new FakeRun(task, folder, supervisor).execute(this.#adapter);
    } finally {
      await supervisor[Symbol.asyncDispose]();
      await rm(folder, { recursive: true, force: true });
    }
  }
}
