import { join } from 'node:path';
import { removeFolder } from '../base/files.ts';
import { CONTEXT_FOLDER, RUN_FOLDER, writeInside } from './files.ts';
import { type Committer, prepareRepository } from './repository.ts';
import { type Saved, saveWork } from './saved-work.ts';

/** The folder in which one run works: a git repository, with the runner's own files beside the work. */
export class Workspace {
  readonly path: string;
  readonly scratchPath: string;
  readonly #committer: Committer;

  constructor(path: string, committer: Committer) {
    this.path = path;
    this.scratchPath = join(path, RUN_FOLDER);
    this.#committer = committer;
  }

  /** Creates it, or reuses one that an earlier run left for this one. */
  open(): void {
    prepareRepository(this.path, this.#committer);
  }

  /** A file for the agent to read, under `.company-agents/`. */
  writeContext(name: string, content: string | object): void {
    writeInside(this.path, join(CONTEXT_FOLDER, name), asText(content));
  }

  /** A file of the run's own, under `.run/`. */
  writeScratch(name: string, content: string | object): void {
    writeInside(this.path, join(RUN_FOLDER, name), asText(content));
  }

  save(bundlePath: string): Promise<Saved> {
    return saveWork(this.path, this.#committer, bundlePath);
  }

  remove(): Promise<void> {
    return removeFolder(this.path);
  }
}

function asText(content: string | object): string {
  return typeof content === 'string' ? content : `${JSON.stringify(content, null, 2)}\n`;
}
