import { createInterface } from 'node:readline';
import { stripVTControlCharacters, styleText } from 'node:util';
import type { LogLine } from '@company-agents/shared/contract/runs';
import { formatUsd } from '@company-agents/shared/money/dollars';
import { readStep, type Step } from '@company-agents/shared/transcript';
import type { Cli } from '../terminal/cli.ts';
import { clock } from '../terminal/notices.ts';
import { bold, dim, printable } from '../terminal/output.ts';
import { findRun } from './run-ref.ts';

/** These write their own line, in the agent's words. */
const SPOKEN_TOOLS = ['report_progress', 'post_comment'];
const RESULT_LINES = 5;
/** The runner writes one after each model call. One that carries a warning does not match. */
const COST_LINE = /^Cost: \S+ for \S+$/;
// biome-ignore lint/suspicious/noControlCharactersInRegex: a terminal's colour codes start with one
const COLOUR_CODE = /(\u001b\[[\d;:]*m)/;

export async function logs(cli: Cli, { follow, raw }: { follow?: boolean; raw?: boolean }, ref: string) {
  const { id: runId } = await findRun(cli, ref, follow);
  const all: LogLine[] = [];
  const input = await cli.open('runs.log', { runId, query: { follow } });
  for await (const json of createInterface({ input })) {
    const line = parseLogLine(json);
    if (cli.json && line) all.push(line);
    const shown = !cli.json && line && (raw ? asLogged(line) : asSession(line));
    if (shown) console.log(shown);
  }
  if (cli.json) return cli.print(all, () => '');
  // The log is whole without this line, so an outage only leaves it out.
  const run = raw ? undefined : await cli.call('runs.get', { runId }).catch(() => undefined);
  if (run?.costUsd) console.log(dim(`Cost: ${formatUsd(run.costUsd)}`));
}

const asLogged = ({ at, stream, text }: LogLine) =>
  `${dim(`${clock(new Date(at))} ${stream.padEnd(6)}`)} ${printable(text)}`;

function asSession({ at, stream, text }: LogLine): string | false {
  if (stream === 'system') return !COST_LINE.test(text) && dim(`${clock(new Date(at))} ${printable(text)}`);
  if (stream === 'agent') return `\n${printable(text)}`;
  if (stream === 'tool') return describeStep(readStep(text));
  return stream === 'stderr' && withColours(text);
}

function describeStep({ tool, failed, command, subject, edit, details, output }: Step): string | false {
  if (!failed && SPOKEN_TOOLS.includes(tool)) return false;
  const title = command === undefined ? `${tool} ${details ? '' : subject}`.trimEnd() : `$ ${command}`;
  const heading = `\n${bold(printable(title))}${failed ? styleText('red', ' (failed)') : ''}`;
  const lines = (...parts: string[]) => [heading, ...parts].filter(Boolean).join('\n');
  if (command !== undefined) return lines(withColours(output));
  if (edit) return lines(...edit.map(asDiffLine), failed ? withColours(output) : '');
  const result = printable(stripVTControlCharacters(output)).trimEnd();
  return lines(
    details && indented(printable(details)),
    result && dim(`  → ${indented(failed ? result : abridged(result), '    ').trimStart()}`),
  );
}

const asDiffLine = (line: string) =>
  styleText(line.startsWith('+') ? 'green' : line.startsWith('-') ? 'red' : 'dim', printable(line));

const indented = (text: string, by = '  ') => text.replace(/^/gm, by);

function abridged(text: string): string {
  const lines = text.split('\n');
  if (lines.length <= RESULT_LINES + 1) return text;
  return [...lines.slice(0, RESULT_LINES), `… ${lines.length - RESULT_LINES} more lines`].join('\n');
}

/** A program's output as it ended up on its screen. Of its control codes only colours pass, and only to a terminal. */
function withColours(text: string): string {
  const screen = text
    .replace(/\r+(?=\n|$)/g, '')
    .split('\n')
    .map((line) => line.slice(line.lastIndexOf('\r') + 1));
  const parts = screen.join('\n').trimEnd().split(COLOUR_CODE);
  const coloured = parts.length > 1 && dim('.') !== '.';
  const kept = parts.map((part, index) =>
    index % 2 ? (coloured ? part : '') : printable(stripVTControlCharacters(part)),
  );
  return kept.join('') + (coloured ? '\u001b[0m' : '');
}

/** A crash can leave the last line half written. */
function parseLogLine(json: string): LogLine | undefined {
  try {
    return JSON.parse(json);
  } catch {
    return undefined;
  }
}
