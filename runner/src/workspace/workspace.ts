import { join } from 'node:path';
import { OWN_FOLDERS, writeInside } from './files.ts';

/** The folder in which one run works: a git repository, with the runner's own files beside the work. */
export class Workspace {
  readonly path: string;
  /** A repository that has folders with the usual names gets others, once it has been checked out. */
  ownFolders = OWN_FOLDERS;

  constructor(path: string) {
    this.path = path;
  }

  /** The name of the folder with the files for the agent to read. */
  get contextFolder(): string {
    return this.ownFolders.context;
  }

  get scratchPath(): string {
    return join(this.path, this.ownFolders.scratch);
  }

  /** A file for the agent to read, under `.company-agents/`. */
  writeContext(name: string, content: string | object): void {
    writeInside(this.path, join(this.contextFolder, name), asText(content));
  }

  /** A file of the run's own, under `.run/`. */
  writeScratch(name: string, content: string | object): void {
    writeInside(this.path, join(this.scratchPath, name), asText(content));
  }
}

function asText(content: string | object): string {
  return typeof content === 'string' ? content : `${JSON.stringify(content, null, 2)}\n`;
}
