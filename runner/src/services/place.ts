import { readdirSync, renameSync, statSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import { LIMITS } from '@company-agents/shared/limits';
import { makePrivateDir } from '../home/files.ts';
import type { Home } from '../home/paths.ts';
import { RunLog } from '../runs/log.ts';
import { Redactor } from '../runs/redactor.ts';

export const SHARED = 'shared';
const KEPT_MS = 7 * 86_400_000;

const rootOf = (home: Home) => join(home.root, 'runtime-services');

/** A service's own folder and log, outside every workspace. */
export class Place {
  readonly folder: string;
  readonly logPath: string;
  readonly secrets: Redactor;
  readonly log: RunLog;

  /** `owner` is a run's id, or `SHARED`. */
  constructor(home: Home, owner: string, name: string, secrets = new Redactor()) {
    this.folder = join(rootOf(home), owner, name);
    this.logPath = join(this.folder, 'log.jsonl');
    makePrivateDir(this.folder);
    if ((statSync(this.logPath, { throwIfNoEntry: false })?.size ?? 0) > LIMITS.serviceLogBytes)
      renameSync(this.logPath, join(this.folder, 'log.1.jsonl'));
    this.secrets = secrets;
    this.log = new RunLog(this.logPath, (text) => secrets.text(text));
  }
}

/** Removes the folders of runs from over a week ago. */
export async function pruneFolders(home: Home): Promise<void> {
  for (const owner of readdirSync(rootOf(home))) {
    const path = join(rootOf(home), owner);
    if (owner !== SHARED && Date.now() - statSync(path).mtimeMs > KEPT_MS)
      await rm(path, { recursive: true });
  }
}
