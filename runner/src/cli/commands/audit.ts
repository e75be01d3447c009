import type { AuditEntry, AuditVerdict } from '@company-agents/shared/contract/audit';
import { LIMITS } from '@company-agents/shared/limits';
import { type Command, Option } from 'commander';
import { UserError } from '../../base/errors.ts';
import { action, type Cli } from '../terminal/cli.ts';
import { allAgents, idOf, labeller } from '../terminal/lookups.ts';
import { limitOption, rowLimit } from '../terminal/options.ts';
import { ago, formatCount, printable, shortId } from '../terminal/output.ts';

interface ListOptions {
  limit?: number;
  action?: string;
  task?: string;
  agent?: string;
}

export function addCommands(program: Command): void {
  const audit = program.command('audit').description('the record of every change and tool call');
  audit
    .command('list')
    .description('list audit entries, newest first')
    .option('--action <action>', 'only this action, or this kind of subject, such as task')
    .option('--task <task>', 'only entries about this task')
    .option('--agent <agent>', 'only what this agent did')
    .addOption(limitOption())
    .action(action(list));
  audit
    .command('export')
    .description('write the whole log, oldest first')
    .option('--out <file>', 'a new file (default: stdout)')
    .addOption(
      new Option('--format <format>', 'jsonl has the signatures, and can be verified')
        .choices(['jsonl', 'csv'])
        .default('jsonl'),
    )
    .action(action(exportLog));
  audit
    .command('verify')
    .description('check that the log is whole, and sign it; exits 1 if it is not')
    .option('--file <file>', 'check an export instead; this needs no runner')
    .action(action(verify));
  audit
    .command('accept')
    .description('make this machine accept the log as it stands, after you restored an older backup')
    .option('--yes', 'confirm that you know why the history changed')
    .action(action(accept));
}

async function list(cli: Cli, { limit, action, task, agent }: ListOptions): Promise<void> {
  const most = rowLimit(cli.json, limit);
  const filter = {
    action,
    subjectId: task && (await idOf(cli, 'task', task)),
    actorId: agent && (await idOf(cli, 'agent', agent)),
  };
  const entries: AuditEntry[] = [];
  while (entries.length < most) {
    const query = {
      ...filter,
      limit: Math.min(LIMITS.pageSize, most - entries.length),
      after: entries.at(-1)?.seq,
    };
    const page = await cli.call('audit.list', { query });
    if (!page.length) break;
    entries.push(...page);
  }
  if (!cli.json && entries.length === most) {
    const query = { ...filter, limit: LIMITS.pageSize, after: entries.at(-1)?.seq };
    const rest = await cli.call('audit.list', { query });
    cli.noteCut(most, most + rest.length, rest.length < LIMITS.pageSize);
  }
  await cli.printTable(entries, 'No entries.', async () => {
    const label = labeller(await allAgents(cli));
    return [
      { heading: 'seq', cell: ({ seq }) => seq, numeric: true },
      { heading: 'when', cell: ({ at }) => ago(at) },
      { heading: 'who', cell: ({ actor }) => `${actor.type} ${label(actor.id)}` },
      { heading: 'action', cell: ({ action }) => action },
      { heading: 'subject', cell: ({ subjectId }) => label(subjectId) },
      { heading: 'details', cell: showDetails },
    ];
  });
}

function showDetails({ details }: AuditEntry): string {
  const given = Object.entries(details ?? {}).filter(([, value]) => value !== null);
  return given
    .map(([name, value]) => `${name}=${name.endsWith('Id') ? shortId(String(value)) : value}`)
    .join(' ');
}

async function exportLog(
  cli: Cli,
  { out, format }: { out?: string; format: 'jsonl' | 'csv' },
): Promise<void> {
  const { writeExport } = await import('../../link/audit/export.ts');
  const { ok, problems } = await cli.call('audit.verify', {});
  // A log that is not whole is evidence, so it is exported all the same.
  if (!ok) cli.note(`Warning: this log is not whole. ${problems[0]?.message}`);
  const entries = await writeExport(cli.call, await cli.companyId(), cli.json && !out ? 'json' : format, out);
  if (out)
    await cli.print({ path: out, entries, ok }, () =>
      printable(`Wrote ${formatCount(entries)} entries to ${out}.`),
    );
}

async function verify(cli: Cli, { file }: { file?: string }): Promise<void> {
  if (file) {
    const verdict = await (await import('../../link/audit/export.ts')).checkExport(file);
    const keys = verdict.signers.map(
      ({ deviceId, publicKey }) => `Machine ${deviceId} signed with key ${publicKey}.`,
    );
    return conclude(cli, verdict, keys);
  }
  const verdict = await cli.call('audit.verify', {});
  const restored =
    !verdict.ok && verdict.problems.every(({ kind }) => kind === 'truncated' || kind === 'rewritten');
  return conclude(
    cli,
    verdict,
    restored ? ['If an older backup was restored on purpose, run: company-agents audit accept --yes'] : [],
  );
}

async function accept(cli: Cli, { yes }: { yes?: boolean }): Promise<void> {
  if (!yes) {
    throw new UserError(
      'This discards what this machine remembers of the log, which is its evidence of tampering. Add --yes if you know why the history changed.',
    );
  }
  const verdict = await cli.call('audit.accept', {});
  return conclude(
    cli,
    verdict,
    verdict.ok ? [] : ['A broken chain cannot be accepted. Restore a backup from before the damage.'],
  );
}

async function conclude(cli: Cli, verdict: AuditVerdict, remarks: string[]): Promise<void> {
  const { ok, entries, head, signedThrough, archivedThrough, problems } = verdict;
  const signed = signedThrough ? `signed through entry ${signedThrough}` : 'not signed';
  const whole = [
    `The audit log is whole: ${formatCount(entries)} entries, ${signed}.`,
    `Head: ${head?.hash}`,
    ...(archivedThrough ? [`Entries 1 to ${archivedThrough} are in archives, and were not read.`] : []),
    ...remarks,
  ];
  if (ok || cli.json) await cli.print(verdict, () => printable(whole.join('\n')));
  if (!ok)
    throw new UserError(
      ['The audit log is not whole.', ...problems.map(({ message }) => `  ${message}`), ...remarks].join(
        '\n',
      ),
    );
}
