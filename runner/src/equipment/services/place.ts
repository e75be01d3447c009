import { renameSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { LIMITS } from '@company-agents/shared/limits';
import { makePrivateDir } from '../../base/files.ts';
import { LogFile } from '../../base/log-file.ts';
import type { Home } from '../../base/paths.ts';
import { Redactor } from '../../base/redactor.ts';

export const SHARED = 'shared';

/** A service's own folder and log, outside every workspace. */
export class Place {
  readonly folder: string;
  readonly logPath: string;
  readonly secrets: Redactor;
  readonly log: LogFile;

  /** `owner` is a run's id, or `SHARED`. */
  constructor(home: Home, owner: string, name: string, secrets = new Redactor()) {
    this.folder = join(home.services, owner, name);
    this.logPath = join(this.folder, 'log.jsonl');
    makePrivateDir(this.folder);
    if ((statSync(this.logPath, { throwIfNoEntry: false })?.size ?? 0) > LIMITS.serviceLogBytes)
      renameSync(this.logPath, join(this.folder, 'log.1.jsonl'));
    this.secrets = secrets;
    this.log = new LogFile(this.logPath, (text) => secrets.text(text));
  }
}
