import { MEMORY_SCOPES, type Memory, type MemoryScope } from '@company-agents/shared/contract/memory';
import { parseChoice } from '@company-agents/shared/input/values';
import type { Command } from 'commander';
import { UserError } from '../../base/errors.ts';
import { findKey, removeNotes } from '../../equipment/memory/notes.ts';
import { action, type Cli } from '../terminal/cli.ts';
import { allAgents, allClients, allProjects, idOf, labeller } from '../terminal/lookups.ts';
import { fromReader, limitOption, listOrNone, textOrFile, wholeNumber } from '../terminal/options.ts';
import { ago, fields, printable, shortId } from '../terminal/output.ts';

interface ScopeOptions {
  agent?: string;
  project?: string;
  client?: string;
  companyWide?: boolean;
}

export function addCommands(program: Command): void {
  const memory = program.command('memory').description('notes that agents carry from one run to the next');
  const scoped = (usage: string, description: string) =>
    memory
      .command(usage)
      .description(description)
      .option('--agent <agent>', "one agent's own memory")
      .option('--project <project>', "a project's memory")
      .option('--client <client>', "a client's memory")
      .option('--company-wide', "the company's memory");

  scoped('list', 'list notes, newest first').addOption(limitOption()).action(action(list));
  scoped('search <words...>', 'search notes, on this machine')
    .option('--limit <n>', 'the most to list', wholeNumber, 20)
    .action(action(search));
  scoped('show <note>', 'print a note: by key within a scope, or by id').action(action(show));
  scoped('write <key> [text]', 'write a note, in place of any with that key')
    .option('--file <path>', 'read the text from a file, or - for stdin')
    .action(action(write));
  scoped('remove <note>', 'forget a note: by key within a scope, or by id').action(action(remove));
  scoped('promote <id>', 'copy a note to the wider scope that you name').action(action(promote));
  memory
    .command('policy <agent>')
    .description('show or change the scopes that an agent may use')
    .option('--read <scopes>', `any of ${MEMORY_SCOPES.join(',')}, or none`, scopeList)
    .option('--write <scopes>', 'likewise; promoting to any other asks a person', scopeList)
    .action(action(policy));
}

const scopeList = (text: string, earlier?: unknown): MemoryScope[] =>
  listOrNone(text, earlier).map(fromReader((name) => parseChoice(name, MEMORY_SCOPES)));

async function optionalPlace(cli: Cli, { companyWide, ...named }: ScopeOptions) {
  const [scope, ...others] = MEMORY_SCOPES.filter((each) =>
    each === 'company' ? companyWide : named[each] !== undefined,
  );
  if (others.length) throw new UserError('Give only one of --agent, --project, --client and --company-wide.');
  if (!scope) return undefined;
  return {
    scope,
    scopeId: scope === 'company' ? await cli.companyId() : await idOf(cli, scope, named[scope] ?? ''),
  };
}

async function place(cli: Cli, options: ScopeOptions) {
  const found = await optionalPlace(cli, options);
  if (!found) throw new UserError('Say whose memory: --agent, --project, --client or --company-wide.');
  return found;
}

async function idsOf(cli: Cli, options: ScopeOptions, ref: string): Promise<string[]> {
  const within = await optionalPlace(cli, options);
  if (!within && /^[\da-f-]{4,36}$/i.test(ref)) return [(await cli.call('memory.get', { memoryId: ref })).id];
  const { ids } = await findKey(cli.call, within ?? (await place(cli, options)), ref);
  if (!ids.length) throw new UserError(`There is no note "${ref}" in that ${within?.scope}'s memory.`);
  return ids;
}

async function scopeLabeller(cli: Cli): Promise<(note: Memory) => string> {
  const label = labeller((await Promise.all([allAgents(cli), allProjects(cli), allClients(cli)])).flat());
  return ({ scope, scopeId }) => (scope === 'company' ? scope : `${scope} ${label(scopeId)}`);
}

function printNotes(cli: Cli, notes: Memory[], whenEmpty: string): Promise<void> {
  return cli.printTable(notes, whenEmpty, async () => [
    { heading: 'id', cell: ({ id }) => shortId(id) },
    { heading: 'scope', cell: await scopeLabeller(cli) },
    { heading: 'key', cell: ({ key }) => key, width: 40 },
    { heading: 'written', cell: ({ updatedAt }) => ago(updatedAt) },
    { heading: 'note', cell: ({ value }) => value },
  ]);
}

async function list(cli: Cli, options: ScopeOptions & { limit?: number }): Promise<void> {
  const filter = await optionalPlace(cli, options);
  const notes = await cli.readRows(options.limit, (page) =>
    cli.call('memory.list', { query: { ...page, ...filter } }),
  );
  await printNotes(cli, notes, 'Nothing is remembered yet.');
}

async function search(cli: Cli, options: ScopeOptions & { limit: number }, words: string[]): Promise<void> {
  const query = { q: words.join(' '), limit: options.limit, ...(await optionalPlace(cli, options)) };
  await printNotes(cli, await cli.call('memory.search', { query }), 'No note has those words.');
}

async function show(cli: Cli, options: ScopeOptions, ref: string): Promise<void> {
  const [memoryId = ref] = await idsOf(cli, options, ref);
  const note = await cli.call('memory.get', { memoryId });
  await cli.print(note, async () =>
    fields({
      Id: note.id,
      Scope: (await scopeLabeller(cli))(note),
      Key: note.key,
      Written: `${ago(note.updatedAt)}, by ${note.updatedBy.type} ${shortId(note.updatedBy.id ?? '')}`,
      Note: note.value,
    }),
  );
}

async function write(
  cli: Cli,
  options: ScopeOptions & { file?: string },
  key: string,
  text?: string,
): Promise<void> {
  const value = textOrFile(text, options.file);
  if (value === undefined) throw new UserError('Give the text of the note, or --file.');
  const note = await cli.call('memory.write', { body: { ...(await place(cli, options)), key, value } });
  await cli.print(note, () =>
    printable(`Wrote "${note.key}" (${shortId(note.id)}) to the ${note.scope}'s memory.`),
  );
}

async function remove(cli: Cli, options: ScopeOptions, ref: string): Promise<void> {
  await removeNotes(cli.call, await idsOf(cli, options, ref));
  await cli.print({ ok: true }, () => 'Forgotten.');
}

async function promote(cli: Cli, options: ScopeOptions, memoryId: string): Promise<void> {
  const body = await place(cli, options);
  const promotion = await cli.call('memory.promote', { memoryId, body });
  await cli.print(promotion, () => `Copied to the ${body.scope}'s memory.`);
}

async function policy(
  cli: Cli,
  body: { read?: MemoryScope[]; write?: MemoryScope[] },
  agentId: string,
): Promise<void> {
  const rights = await ((body.read ?? body.write)
    ? cli.call('memory.setPolicy', { agentId, body })
    : cli.call('memory.getPolicy', { agentId }));
  await cli.print(rights, () =>
    fields({ Reads: rights.read.join(', ') || 'none', Writes: rights.write.join(', ') || 'none' }),
  );
}
