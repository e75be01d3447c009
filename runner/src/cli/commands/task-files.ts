import { lstatSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { buffer } from 'node:stream/consumers';
import type { Task } from '@company-agents/shared/contract/tasks';
import { ApiError, messageOf } from '@company-agents/shared/errors';
import { UserError } from '../../base/errors.ts';
import { FileNames, plainName } from '../../equipment/attachments/names.ts';
import type { Cli } from '../terminal/cli.ts';

const PROBLEMS_SHOWN = 5;

interface Written {
  name: string;
  path: string;
  bytes: number;
  kind: 'attachment' | 'work';
}

/** Writes all that it can, and fails at the end if anything was left out. */
export async function writeTaskFiles(
  cli: Cli,
  { out, force = false }: { out: string; force?: boolean },
  ref: string,
) {
  const task = await cli.call('tasks.get', { taskId: ref });
  const written: Written[] = [];
  const problems: string[] = [];
  const note = (error: unknown) => void problems.push(messageOf(error));
  const write = async (file: Omit<Written, 'bytes'>, content: Buffer, executable = false) => {
    writeNew(file.path, content, { force, executable });
    written.push({ ...file, bytes: content.length });
  };

  const made = (await filesMadeBy(cli, task).catch(note)) ?? [];
  const checksums = new Map<string, string>();
  for (const { path: name, base64, executable } of made) {
    const content = Buffer.from(base64, 'base64');
    checksums.set(name, process.getBuiltinModule('node:crypto').hash('sha256', content));
    const path = resolve(out, ...name.split('/').map(plainName));
    await write({ name, path, kind: 'work' }, content, executable).catch(note);
  }

  // An attachment gets a number if a different file or a folder of the work has its name.
  const names = new FileNames();
  for (const name of new Set(made.map(({ path }) => path.replace(/\/.*/s, '')))) names.take(name);
  for (const { id: attachmentId, name, sha256 } of task.attachments) {
    if (checksums.get(name) === sha256) continue;
    const path = join(resolve(out), names.take(name));
    await cli
      .open('attachments.content', { taskId: task.id, attachmentId })
      .then(async (response) => write({ name, path, kind: 'attachment' }, await buffer(response)))
      .catch(note);
  }

  if (problems.length) {
    const more = problems.length > PROBLEMS_SHOWN ? ` And ${problems.length - PROBLEMS_SHOWN} more.` : '';
    throw new UserError(
      `Not every file was written (${written.length} were). ${problems.slice(0, PROBLEMS_SHOWN).join(' ')}${more}`,
    );
  }
  await cli.printTable(written, `Task ${task.number} has no files.`, [
    { heading: 'file', cell: ({ path }) => path },
    { heading: 'bytes', cell: ({ bytes }) => bytes, numeric: true },
  ]);
}

/** For a task with no repository, the saved work of its last run, if that is on this machine. */
async function filesMadeBy(cli: Cli, { work, lastRunId: runId }: Task) {
  if (work || !runId) return [];
  try {
    const { files, leftOut } = await cli.call('runs.files', { runId });
    if (leftOut.length) cli.note(`These links were left out: ${leftOut.join(', ')}`);
    return files;
  } catch (error) {
    if (!(error instanceof ApiError) || !['not_found', 'conflict'].includes(error.code)) throw error;
    cli.note(`Only its attachments are written. ${error.message}`);
    return [];
  }
}

/** An agent chose the name, so a file of the person's own is not replaced unless they ask. */
function writeNew(
  path: string,
  content: Buffer,
  { force, executable }: { force: boolean; executable: boolean },
): void {
  mkdirSync(dirname(path), { recursive: true });
  const present = lstatSync(path, { throwIfNoEntry: false });
  if (present?.isFile() && present.size === content.length && readFileSync(path).equals(content)) return;
  if (present && !force)
    throw new UserError(`${path} is there already, and differs. To replace it, add --force.`);
  rmSync(path, { force: true });
  writeFileSync(path, content, { flag: 'wx', mode: executable ? 0o777 : 0o666 });
}
