import type { AuditEntry } from '@company-agents/shared/contract/audit';
import { LIMITS } from '@company-agents/shared/limits';
import type { Command } from 'commander';
import { action, type Cli } from '../cli.ts';
import { limitOption, rowLimit } from '../options.ts';
import { ago, shortId, table } from '../output.ts';

export function addAuditCommands(program: Command): void {
  const audit = program.command('audit').description('the record of every change and tool call');
  audit
    .command('list')
    .description('list audit entries, newest first')
    .addOption(limitOption())
    .action(action(list));
}

async function list(cli: Cli, { limit }: { limit?: number }): Promise<void> {
  const most = rowLimit(cli.json, limit);
  const entries: AuditEntry[] = [];
  while (entries.length < most) {
    const query = { limit: Math.min(LIMITS.pageSize, most - entries.length), after: entries.at(-1)?.seq };
    const page = await cli.call('audit.list', { query });
    if (!page.length) break;
    entries.push(...page);
  }
  await cli.print(entries, () =>
    table(
      entries,
      [
        { heading: 'seq', cell: ({ seq }) => seq, numeric: true },
        { heading: 'when', cell: ({ at }) => ago(at) },
        { heading: 'who', cell: ({ actor }) => `${actor.type} ${shortId(actor.id ?? '')}` },
        { heading: 'action', cell: ({ action }) => action },
        { heading: 'subject', cell: ({ subjectId }) => shortId(subjectId) },
      ],
      'No entries.',
    ),
  );
}
