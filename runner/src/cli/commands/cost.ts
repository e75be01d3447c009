import { writeFileSync } from 'node:fs';
import { DIMENSIONS } from '@company-agents/shared/contract/choices';
import type { CostReport, Dimension } from '@company-agents/shared/contract/costs';
import { reportCsv } from '@company-agents/shared/cost-csv';
import { parseDay } from '@company-agents/shared/input/times';
import { formatUsd } from '@company-agents/shared/money/dollars';
import { totalTokens } from '@company-agents/shared/money/usage';
import { type Command, Option } from 'commander';
import { action, type Cli } from '../terminal/cli.ts';
import {
  allAgents,
  allClients,
  allProjects,
  allTeams,
  allWorkflows,
  idOf,
  labeller,
  tasksById,
} from '../terminal/lookups.ts';
import { fromReader, limitOption, rowLimit, wholeNumber } from '../terminal/options.ts';
import { ago, fields, formatCount, shortId, table } from '../terminal/output.ts';

interface ReportOptions {
  by: Dimension;
  from?: string;
  to?: string;
  limit?: number;
  csv?: string | true;
}

type Row = CostReport['rows'][number] & { label: string };

const MOST_ROWS = 10_000;
const LISTS = {
  agent: allAgents,
  team: allTeams,
  project: allProjects,
  client: allClients,
  workflow: allWorkflows,
};

export function addCommands(program: Command): void {
  const cost = program.command('cost').description('where the money went');

  cost
    .command('report')
    .description('total the ledger by one dimension')
    .addOption(new Option('--by <dimension>', 'what to group by').choices(DIMENSIONS).default('agent'))
    .option('--from <day>', "the first day, as 2026-03-01, in the company's time zone", fromReader(parseDay))
    .option('--to <day>', 'the last day', fromReader(parseDay))
    .option('--limit <n>', `the most rows (default: 50, or ${MOST_ROWS} with --json or --csv)`, wholeNumber)
    .option('--csv [file]', 'write CSV to a file, or to stdout')
    .action(action(report));

  cost
    .command('list')
    .description('list the ledger, newest first')
    .option('--task <task>', "only this task's")
    .addOption(limitOption())
    .action(action(list));
}

async function report(cli: Cli, { by, from, to, limit, csv }: ReportOptions): Promise<void> {
  const query = { by, from, to, limit: Math.min(rowLimit(cli.json || csv !== undefined, limit), MOST_ROWS) };
  const totals = await cli.call('costs.report', { query });
  const rows = await withLabels(cli, totals);
  if (totals.truncated) cli.note(`Only the first ${query.limit} rows are listed. The total covers all.`);
  if (csv === true && !cli.json) return void process.stdout.write(reportCsv(by, rows));
  if (typeof csv === 'string') writeFileSync(csv, reportCsv(by, rows));
  await cli.print({ ...totals, rows }, () => (csv ? `Wrote ${csv}.` : reportText(totals, rows)));
}

/** The control plane knows only ids. Names and titles are opened here. */
async function withLabels(cli: Cli, { by, rows }: CostReport): Promise<Row[]> {
  const named =
    by === 'task'
      ? await taskTitles(cli, rows)
      : by in LISTS
        ? await LISTS[by as keyof typeof LISTS](cli)
        : [];
  const label = by === 'model' || by === 'day' ? String : labeller(named);
  return rows.map((row) => ({ ...row, label: row.key ? label(row.key) : `(no ${by})` }));
}

async function taskTitles(cli: Cli, rows: CostReport['rows']): Promise<{ id: string; name: string }[]> {
  const tasks = await tasksById(
    cli,
    rows.flatMap(({ key }) => key ?? []),
  );
  return [...tasks.values()].map(({ id, title }) => ({ id, name: title }));
}

function reportText(totals: CostReport, rows: Row[]): string {
  const body = table(
    rows,
    [
      { heading: totals.by, cell: ({ label }) => label },
      {
        heading: 'spent',
        cell: ({ spentUsd, estimatedUsd }) => `${estimatedUsd ? '~' : ''}${formatUsd(spentUsd)}`,
        numeric: true,
      },
      {
        heading: 'reserved',
        cell: ({ reservedUsd }) => reservedUsd > 0 && formatUsd(reservedUsd),
        numeric: true,
      },
      {
        heading: 'remaining',
        cell: ({ remainingUsd }) => remainingUsd !== null && formatUsd(remainingUsd),
        numeric: true,
      },
      { heading: 'tokens', cell: ({ usage }) => formatCount(totalTokens(usage)), numeric: true },
    ],
    'Nothing has been spent.',
  );
  const summary = fields({
    Total: formatUsd(totals.totalUsd),
    Reserved: totals.reservedUsd > 0 && formatUsd(totals.reservedUsd),
    Remaining: totals.remainingUsd !== null && formatUsd(totals.remainingUsd),
    'This month': `${formatUsd(totals.monthUsd)}, heading for ${formatUsd(totals.forecastUsd)}`,
    '~':
      totals.estimatedUsd > 0 &&
      `${formatUsd(totals.estimatedUsd)} is at a cautious rate, for models with no known price. Set "prices" in config.json.`,
  });
  return `${body}\n\n${summary}`;
}

async function list(cli: Cli, { task, limit }: { task?: string; limit?: number }): Promise<void> {
  const taskId = task && (await idOf(cli, 'task', task));
  const events = await cli.readRows(limit, (page) => cli.call('costs.list', { query: { ...page, taskId } }));
  await cli.printTable(events, 'Nothing has been spent.', async () => {
    const agent = labeller(await allAgents(cli));
    return [
      { heading: 'booked', cell: ({ bookedAt }) => ago(bookedAt) },
      { heading: 'agent', cell: ({ agentId }) => agent(agentId) },
      { heading: 'run', cell: ({ runId }) => runId && shortId(runId) },
      { heading: 'for', cell: ({ model, kind }) => model ?? kind },
      { heading: 'tokens', cell: (event) => formatCount(totalTokens(event)), numeric: true },
      {
        heading: 'cost',
        cell: ({ costUsd, estimated }) => `${estimated ? '~' : ''}${formatUsd(costUsd)}`,
        numeric: true,
      },
    ];
  });
}
