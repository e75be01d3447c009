import { rmSync } from 'node:fs';
import { messageOf } from '@company-agents/shared/errors';
import { z } from 'zod';
import { writeAtomically } from '../../base/files.ts';
import { readStored } from '../../base/stored.ts';
import { whenAborted } from '../../base/wait.ts';
import { digestOf } from '../../vault/trusted-commands.ts';
import { workspaceFiles } from '../../workspace/records.ts';
import type { Job } from './job.ts';

const verdictFile = z.object({
  version: z.literal(1),
  output: z.unknown().optional(),
  summary: z.string().nullable(),
  /** A digest of what the agent had been asked, and the run that it answered in. */
  asked: z.string().optional(),
  fencingToken: z.int().optional(),
});

/** An agent's `mark_complete`, kept until it has been reported, so that a failed push or a crash does not run the agent again. */
export class Verdict {
  readonly #job: Job;
  readonly #path: string;
  readonly #asked: string;
  #earlier: z.output<typeof verdictFile> | undefined;

  constructor(job: Job, workspaceId: string) {
    const { taskId, title, description, comments, agent } = job.run.grant;
    const commentIds = comments.filter(({ author }) => author.type !== 'runner').map(({ id }) => id);
    this.#job = job;
    this.#path = workspaceFiles(job.parts.home, workspaceId).verdict(taskId);
    this.#asked = digestOf({ title, description, commentIds, agentId: agent.id });
  }

  get summary(): string | null {
    const { lastSummary, grant } = this.#job.run;
    return this.#earlier?.summary ?? lastSummary ?? grant.checkpoint?.progress.summary ?? null;
  }

  /** Ends the run with an earlier run's verdict, if that still stands. Otherwise it keeps this run's when it comes. */
  replayOrKeep(filesAreTheSame: boolean): void {
    const { run, state } = this.#job;
    const stored = readStored(this.#path, verdictFile);
    const { asked = this.#asked, fencingToken = Number.POSITIVE_INFINITY } = stored ?? {};
    if (stored && filesAreTheSame && asked === this.#asked && fencingToken > (state?.fencingToken ?? 0)) {
      this.#earlier = stored;
      run.log.write('system', 'An earlier run had finished this work, so it is only saved now.');
      run.end({ outcome: 'completed', output: stored.output }, 'finish');
      return;
    }
    this.forget();
    whenAborted(run.signal)
      .then(() => {
        if (run.ending?.outcome !== 'completed') return;
        const verdict = { version: 1, output: run.ending.output, summary: this.summary, asked: this.#asked };
        writeAtomically(
          this.#path,
          JSON.stringify({ ...run.secrets.value(verdict), fencingToken: run.grant.fencingToken }),
        );
      })
      .catch((error) => run.log.write('system', messageOf(error)));
  }

  forget(): void {
    rmSync(this.#path, { force: true });
  }
}
