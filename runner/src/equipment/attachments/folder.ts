import { existsSync, readdirSync, realpathSync, rmSync } from 'node:fs';
import { basename, join, relative } from 'node:path';
import type { GivenAttachment } from '@company-agents/shared/contract/attachments';
import type { Author } from '@company-agents/shared/contract/common';
import type { RunHandle } from '../../run/handle.ts';
import { writeInside } from '../../workspace/files.ts';
import { FileNames } from './names.ts';
import { readAttachable } from './read-attachable.ts';
import { checkGenuine, download, sha256Of } from './transfer.ts';

/** An attachment as `read_task` gives it. */
export type Placed = Pick<GivenAttachment, 'id' | 'name' | 'bytes' | 'from'> & { path: string };

type Run = Pick<RunHandle, 'grant' | 'workspace' | 'call' | 'signal' | 'log'>;

/** The folder in which a run's agent finds its attachments. */
export class AttachmentFolder {
  /** It grows as files arrive, and a file keeps its path for the whole run. */
  readonly placed: Placed[] = [];
  readonly #run: Run;
  readonly #accepts: (author: Author) => boolean;
  readonly #path: string;
  readonly #names = new FileNames();
  readonly #paths = new Map<string, string>();
  #fetching: Promise<unknown> = Promise.resolve();

  constructor(run: Run, accepts: (author: Author) => boolean) {
    this.#run = run;
    this.#accepts = accepts;
    this.#path = join(run.workspace.path, run.workspace.contextFolder, 'attachments');
  }

  /** Fetches the files that are not here yet. Calls take turns. */
  fetchNew(): Promise<void> {
    const turn = this.#fetching.then(() => this.#fetchNew());
    this.#fetching = turn.catch(() => {});
    return turn;
  }

  /** A workspace that is used again may hold files that were deleted since, or were another task's. */
  removeOthers(): void {
    if (!existsSync(this.#path)) return;
    // An agent may have made this folder, or one above it, a link to somewhere else.
    const { path: root } = this.#run.workspace;
    if (realpathSync(this.#path) !== join(realpathSync(root), relative(root, this.#path))) return;
    const kept = new Set(this.placed.map(({ path }) => basename(path)));
    for (const name of readdirSync(this.#path))
      if (!kept.has(name)) rmSync(join(this.#path, name), { recursive: true, force: true });
  }

  async #fetchNew(): Promise<void> {
    const { call, grant, log } = this.#run;
    const list = () => call('attachments.list', { taskId: grant.taskId });
    for (const file of await list()) {
      if (this.placed.some(({ id }) => id === file.id)) continue;
      checkGenuine(grant.taskId, file);
      if (file.from !== 'task' && !this.#accepts(file.author)) {
        log.write('system', `Left out ${file.name}: this machine does not accept member ${file.author.id}.`);
        continue;
      }
      try {
        await this.#place(file);
      } catch (error) {
        // A person may have deleted it meanwhile.
        if ((await list()).some(({ id }) => id === file.id)) throw error;
      }
    }
  }

  async #place(file: GivenAttachment): Promise<void> {
    const { call, grant, workspace, signal, log } = this.#run;
    const { id, name, bytes, from } = file;
    const path = this.#paths.get(id) ?? join(this.#path, this.#names.take(name));
    this.#paths.set(id, path);
    const present = await readAttachable(workspace, path).catch(() => undefined);
    if (!present || sha256Of(present) !== file.sha256) {
      const content = await download(call, grant.taskId, file, signal);
      signal.throwIfAborted();
      writeInside(workspace.path, path, content);
    }
    log.write('system', `Attachment: ${relative(workspace.path, path)} (${bytes} bytes)`);
    this.placed.push({ id, name, path, bytes, from });
  }
}
