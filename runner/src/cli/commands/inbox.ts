import type { InboxItem } from '@company-agents/shared/contract/inbox';
import { LIMITS } from '@company-agents/shared/limits';
import { truncate } from '@company-agents/shared/text';
import { plain } from '@company-agents/shared/transcript';
import type { Command } from 'commander';
import { action, type Cli } from '../terminal/cli.ts';
import { wholeNumber } from '../terminal/options.ts';
import { ago, bold, dim, printable, revealed, shortId } from '../terminal/output.ts';

const DETAIL_CHARS = 300;
const ERROR_LINES = 12;

const COMMANDS: Partial<Record<InboxItem['kind'], string>> = {
  agent_error: 'agent resume',
  agent_paused: 'agent resume',
  workflow_failed: 'workflow retry',
  routine_failed: 'workflow retry',
  routine_waiting: 'workflow show',
  cost_flagged: 'run show',
};

export function addCommands(program: Command): void {
  program
    .command('inbox')
    .description('what needs a person: approvals, questions, spent budgets, stuck tasks and agents')
    .option('--limit <n>', 'the most to list', wholeNumber, LIMITS.pageSize)
    .option(
      '--failed-within-hours <n>',
      'how far back to list failures and mentions (default: 72)',
      wholeNumber,
    )
    .action(action(inbox));
}

async function inbox(cli: Cli, query: { limit: number; failedWithinHours?: number }): Promise<void> {
  const items = await cli.call('inbox.list', { query });
  await cli.print(items, () => items.map(describe).join('\n\n') || 'Nothing needs you.');
}

function describe(item: InboxItem): string {
  const details = Object.entries(detailsOf(item)).map(([name, value]) =>
    revealed(`${name}: ${typeof value === 'string' ? value : plain(value)}`),
  );
  const inALine = (text: string) => printable(truncate(text.replace(/\s*\n\s*/g, ' ↵ '), DETAIL_CHARS));
  const lines = details.map(inALine);
  const kind = item.kind.replace('_', ' ');
  const lead = item.taskTitle ? `${bold(inALine(item.taskTitle))} · ${kind}` : bold(kind);
  const heading = `${lead} ${shortId(item.id)} ${dim(ago(item.since))}`.trimEnd();
  // A summary often ends with its remedy, so it is never cut short.
  const summary = item.summary ? [printable(item.summary.replace(/\s*\n\s*/g, ' '))] : [];
  return [heading, ...summary, ...lines, ...errorLines(item), dim(`→ company-agents ${nextStep(item)}`)].join(
    '\n  ',
  );
}

/** `approval show` has the rest of a review's details. */
function detailsOf({ approvalType, payload }: InboxItem): object {
  if (approvalType !== 'review' || !payload) return payload ?? {};
  return { branch: payload.branch, summary: payload.summary };
}

/** An error starts with its cause, and a command's output ends with what went wrong. */
function errorLines({ error, summary }: InboxItem): string[] {
  if (!error || summary.includes(error)) return [];
  const [cause = '', ...rest] = error.split('\n').filter((line) => line.trim() && line !== '```');
  const output = rest.length > ERROR_LINES ? ['…', ...rest.slice(-ERROR_LINES)] : rest;
  return [`error: ${cause}`, ...output.map((line) => `  ${truncate(line, DETAIL_CHARS)}`)].map(printable);
}

function nextStep({ kind, id, approvalId, command }: InboxItem): string {
  if (command) return printable(command);
  if (kind === 'question') return `approval approve ${shortId(id)} --note "YOUR ANSWER"`;
  if (approvalId) return `approval show|approve|reject ${shortId(id)}`;
  return kind === 'budget' ? 'budget set' : `${COMMANDS[kind] ?? 'task show'} ${shortId(id)}`;
}
