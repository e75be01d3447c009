import { statSync } from 'node:fs';
import { resolve } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { badValue, parseDuration } from '@company-agents/shared/input/values';
import { microsToUsd } from '@company-agents/shared/money/amounts';
import { formatUsd } from '@company-agents/shared/money/dollars';
import { plural } from '@company-agents/shared/text';
import { type Command, Option } from 'commander';
import { UserError } from '../../base/errors.ts';
import { daysAgo, defaultFileName } from '../../link/archives/names.ts';
import { action, type Cli } from '../terminal/cli.ts';
import { newFilePath } from '../terminal/new-file.ts';
import { fromReader, limitOption } from '../terminal/options.ts';
import { ago, fields, formatCount, printable, shortId, showValue } from '../terminal/output.ts';

type Row = Record<string, unknown>;

const DEFAULT_DAYS = 90;
const MOST_DAYS = 36_500;

const days = fromReader((text) => {
  const count = parseDuration(text, 'd');
  if (count > MOST_DAYS) throw badValue(text, `is more than ${MOST_DAYS} days.`);
  return count;
});

const ageOption = () =>
  new Option('--older-than <age>', 'take only work that ended this long ago')
    .argParser(days)
    .default(DEFAULT_DAYS, `${DEFAULT_DAYS}d`);

export function addCommands(program: Command): void {
  const archive = program
    .command('archive')
    .description('move old, finished work out of a company, into files');
  archive
    .command('create [file]')
    .description('write old work and audit entries to an encrypted file, check it, and remove them')
    .addOption(ageOption())
    .action(action(create));
  archive
    .command('schedule [folder]')
    .description('have this machine archive into a folder once a day, while `up` runs')
    .addOption(ageOption())
    .option('--off', 'stop')
    .action(action(schedule));
  archive
    .command('list')
    .description('list the archives that were made')
    .addOption(limitOption())
    .action(action(list));
  archive
    .command('verify <file>')
    .description('check that an archive opens and is whole')
    .action(action(verify));
  archive
    .command('show <file> [task]')
    .description("list an archive's tasks, or show one by its number or id")
    .action(action(show));
  archive
    .command('export <file>')
    .description('print every row and audit entry of an archive in plaintext, as JSON lines')
    .action(action(exportRows));
}

async function openKeyring({ home }: Cli) {
  const [{ Keyring }, { Vault }] = await Promise.all([
    import('../../vault/keyring.ts'),
    import('../../vault/vault.ts'),
  ]);
  return Keyring.open(new Vault(home));
}

async function openFile(cli: Cli, path: string) {
  return (await import('../../link/archives/file.ts')).ArchiveFile.open(path, await openKeyring(cli));
}

async function checkOwner(cli: Cli): Promise<void> {
  const { role } = (await cli.call('members.list', {})).find(({ current }) => current) ?? {};
  if (role !== 'owner') throw new UserError(`Only an owner can archive, and your role is ${role}.`);
}

async function create(cli: Cli, { olderThan }: { olderThan: number }, file?: string): Promise<void> {
  const { createArchive } = await import('../../link/archives/archive.ts');
  await checkOwner(cli);
  const path = newFilePath(file ?? defaultFileName(await cli.companyId(), 'archive'));
  const parts = {
    call: cli.call,
    keyring: await openKeyring(cli),
    verifyAudit: () => cli.call('audit.verify', {}),
  };
  const made = await createArchive(parts, path, daysAgo(olderThan));
  await cli.print(made ?? { path: null, tasks: 0, rows: 0, auditEntries: 0, keptPieces: 0 }, () => {
    if (!made) return `Nothing ended more than ${plural(olderThan, 'day')} ago, so no file was written.`;
    const kept = made.keptPieces ? ` ${made.keptPieces} piece(s) of work changed meanwhile, and stay.` : '';
    return printable(
      `Moved ${formatCount(made.tasks)} task(s) and ${formatCount(made.auditEntries)} audit entries to ${path}.${kept}\nThat file is now their only copy.`,
    );
  });
}

async function schedule(cli: Cli, { olderThan, off }: { olderThan: number; off?: boolean }, given?: string) {
  if (Boolean(off) === (given !== undefined)) throw new UserError('Give either a folder or --off.');
  const folder = given === undefined ? undefined : resolve(given);
  if (folder && !statSync(folder, { throwIfNoEntry: false })?.isDirectory())
    throw new UserError(`There is no folder ${folder}.`);
  if (folder) await checkOwner(cli);
  const settings = folder ? { olderThanDays: olderThan, folder } : null;
  const { editConfig } = await import('../../config/edit.ts');
  editConfig(cli.home.config, [[['archives', await cli.companyId()], settings]]);
  await cli.print({ schedule: settings }, () =>
    folder
      ? printable(
          `Each day, this machine moves work that ended over ${plural(olderThan, 'day')} ago to ${folder}.`,
        )
      : 'This machine no longer archives this company.',
  );
}

async function list(cli: Cli, { limit }: { limit?: number }): Promise<void> {
  const archives = await cli.readRows(limit, (query) => cli.call('archives.list', { query }));
  await cli.printTable(archives, 'Nothing has been archived.', [
    { heading: 'made', cell: ({ createdAt }) => ago(createdAt) },
    { heading: 'work before', cell: ({ before }) => before.slice(0, 10) },
    { heading: 'tasks', cell: ({ tasks }) => formatCount(tasks), numeric: true },
    { heading: 'audit entries', cell: ({ auditEntries }) => formatCount(auditEntries), numeric: true },
    { heading: 'file', cell: ({ file }) => file },
  ]);
}

async function verify(cli: Cli, _: object, path: string): Promise<void> {
  const { verifyArchive } = await import('../../link/archives/archive.ts');
  const found = await verifyArchive(await openFile(cli, path));
  const { name, tasks, before, auditAfter, auditHead } = found;
  await cli.print(found, () =>
    fields({
      Archive: `${path} is whole`,
      Company: name,
      Work: `${formatCount(tasks)} task(s) that ended before ${before}`,
      'Audit log': auditHead && `entries ${(auditAfter?.seq ?? 0) + 1} to ${auditHead.seq}`,
      'Chained to': auditHead && auditAfter?.hash,
      Head: auditHead?.hash,
    }),
  );
}

const cost = (task: Row) => formatUsd(microsToUsd(Number(task.spent_micros)));
const day = (time: unknown) => new Date(Number(time)).toISOString().slice(0, 10);

async function show(cli: Cli, _: object, path: string, ref?: string): Promise<void> {
  const file = await openFile(cli, path);
  const wanted = ref?.toLowerCase().replace(/^#/, '');
  const matches = ({ seq, id }: Row) =>
    /^\d{1,7}$/.test(wanted ?? '') ? String(seq) === wanted : String(id).startsWith(wanted ?? '');
  const [tasks, parts]: [Row[], Row[]] = [[], []];
  for await (const { table, row, piece } of file.rows()) {
    // A list needs no long text, and an archive can hold more of it than memory can.
    const shown = ref ? row : { ...row, description: null, output: null, error: null, metadata: null };
    if (table === 'tasks' && matches(row)) tasks.push(await file.opened({ piece, table, row: shown }));
    else if (ref && row.task_id === tasks[0]?.id)
      parts.push({ table, ...(await file.opened({ piece, table, row })) });
  }
  if (!ref) {
    tasks.sort((a, b) => Number(a.seq) - Number(b.seq));
    const listed = tasks.map(({ description: _, output: __, error: ___, metadata: ____, ...task }) => task);
    return cli.printTable(listed, 'It holds no tasks.', [
      { heading: '#', cell: ({ seq }) => Number(seq), numeric: true },
      { heading: 'id', cell: ({ id }) => shortId(String(id)) },
      { heading: 'status', cell: ({ status }) => String(status) },
      { heading: 'ended', cell: (task) => day(task.finished_at) },
      { heading: 'cost', cell: cost, numeric: true },
      { heading: 'title', cell: ({ title }) => String(title) },
    ]);
  }
  const [task, other] = tasks;
  if (!task) throw new UserError(`There is no task "${ref}" in ${path}.`);
  if (other) throw new UserError(`More than one task starts with ${ref}. Give more of its id.`);
  const from = (table: string) => parts.filter((part) => part.table === table);
  await cli.print({ ...task, parts }, () =>
    fields({
      Task: `${task.seq}, ${task.title}`,
      Id: String(task.id),
      Status: `${task.status} on ${day(task.finished_at)}`,
      Cost: `${cost(task)}, in ${from('runs').length} run(s)`,
      Description: showValue(task.description),
      Output: showValue(task.output),
      Error: showValue(task.error),
      Comments: from('comments')
        .map((comment) => `${day(comment.created_at)}: ${comment.body}`)
        .join('\n'),
    }),
  );
}

async function exportRows(cli: Cli, _: object, path: string): Promise<void> {
  const file = await openFile(cli, path);
  async function* records() {
    for await (const row of file.rows()) yield { table: row.table, ...(await file.opened(row)) };
    for await (const entry of file.entries()) yield { table: 'audit_log', ...entry };
  }
  async function* lines() {
    let count = 0;
    if (cli.json) yield '[';
    for await (const record of records())
      yield `${cli.json && count++ ? ',' : ''}${JSON.stringify(record)}\n`;
    if (cli.json) yield ']\n';
  }
  await pipeline(lines, process.stdout, { end: false });
}
