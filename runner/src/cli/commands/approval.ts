import type { Approval } from '@company-agents/shared/contract/approvals';
import { APPROVAL_STATUSES } from '@company-agents/shared/contract/choices';
import { formatUsd } from '@company-agents/shared/money/dollars';
import { type Command, Option } from 'commander';
import { action, type Cli } from '../terminal/cli.ts';
import { dollars, limitOption, wholeNumber } from '../terminal/options.ts';
import { ago, fields, formatCount, revealed, shortId, showValue } from '../terminal/output.ts';
import { reviewFacts } from './work-view.ts';

interface DecisionOptions {
  note?: string;
  amount?: number;
  tokens?: number;
}

export function addCommands(program: Command): void {
  const approval = program.command('approval').description('decide what waits for a person');

  approval
    .command('list')
    .description('list requests, newest first')
    .addOption(new Option('--status <status>', 'only those with this status').choices(APPROVAL_STATUSES))
    .addOption(limitOption())
    .action(action(list));

  approval
    .command('show <id>')
    .description('show a request')
    .action(
      action(async (cli, _, approvalId: string) =>
        show(cli, await cli.call('approvals.get', { approvalId })),
      ),
    );

  approval
    .command('approve <id>')
    .description('say yes')
    .option('--note <text>', 'a note, which the agent sees')
    .option('--amount <usd>', 'for a top-up: another amount than the one asked for', dollars)
    .option('--tokens <n>', 'for a top-up: another number of tokens', wholeNumber)
    .action(action(approve));

  approval
    .command('answer <id> <text>')
    .description("answer an agent's question")
    .action(action((cli, _, ref: string, note: string) => approve(cli, { note }, ref)));

  approval
    .command('reject <id>')
    .description('say no')
    .option('--note <text>', 'a note, which the agent sees')
    .action(action(reject));
}

async function approve(
  cli: Cli,
  { note, amount, tokens }: DecisionOptions,
  approvalId: string,
): Promise<void> {
  await show(
    cli,
    await cli.call('approvals.approve', { approvalId, body: { decisionNote: note, usd: amount, tokens } }),
  );
}

async function reject(cli: Cli, { note }: DecisionOptions, approvalId: string): Promise<void> {
  await show(cli, await cli.call('approvals.reject', { approvalId, body: { decisionNote: note } }));
}

function describeTopUp({ topUp }: Approval): string {
  return [topUp?.usd && formatUsd(topUp.usd), topUp?.tokens && `${formatCount(topUp.tokens)} tokens`]
    .filter(Boolean)
    .join(', ');
}

async function list(
  cli: Cli,
  { status, limit }: { status?: Approval['status']; limit?: number },
): Promise<void> {
  const approvals = await cli.readRows(limit, (page) =>
    cli.call('approvals.list', { query: { ...page, status } }),
  );
  await cli.printTable(approvals, 'Nothing has been asked.', [
    { heading: 'id', cell: ({ id }) => shortId(id) },
    { heading: 'status', cell: ({ status }) => status },
    { heading: 'type', cell: ({ type }) => type },
    { heading: 'top-up', cell: describeTopUp, numeric: true },
    { heading: 'asked', cell: ({ createdAt }) => ago(createdAt) },
    {
      heading: 'about',
      cell: ({ summary, payload }) =>
        [summary, payload?.question ?? payload?.reason ?? payload?.name].filter(Boolean).join(' '),
      width: 80,
    },
  ]);
}

function show(cli: Cli, approval: Approval & { apiKey?: string }): Promise<void> {
  return cli.print(approval, async () =>
    fields({
      Approval: approval.id,
      Type: approval.type,
      Status: approval.status,
      Asked: ago(approval.createdAt),
      About: approval.summary,
      'Top-up': describeTopUp(approval),
      ...(approval.type === 'review'
        ? await reviewFacts(cli, approval)
        : { Details: revealed(showValue(approval.payload)) }),
      Note: approval.decision?.note,
      'API key': approval.apiKey && `${approval.apiKey} (the new agent's; it is not shown again)`,
    }),
  );
}
