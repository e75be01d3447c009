import { styleText } from 'node:util';
import { printable } from '@company-agents/shared/printable';

const CELL_WIDTH = 60;
const GAP = '  ';

export { printable };

export type Cell = string | number | null | undefined | false;

export interface Column<Item> {
  heading: string;
  cell: (item: Item) => Cell;
  numeric?: boolean;
  /** The most it may take up. Longer text is cut. */
  width?: number;
}

export const shortId = (id: string): string => id.slice(0, 8);
export const dim = (text: string): string => styleText('dim', text);
export const bold = (text: string): string => styleText('bold', text);
export const formatCount = (count: number): string => count.toLocaleString('en-US');

/** A task's output or an approval's payload: text as it is, anything else as JSON. */
export function showValue(value: unknown): string {
  return typeof value === 'string'
    ? value
    : value === null || value === undefined
      ? ''
      : JSON.stringify(value, null, 2);
}

/** For what a person is asked to approve: a character that would not be seen is shown as its code. */
export function revealed(text: string): string {
  const hidden = /[^\P{Cc}\n\t]|[\p{Cf}\p{Default_Ignorable_Code_Point}\p{Zl}\p{Zp}]/gu;
  return text.replace(
    hidden,
    (each) => `<U+${each.codePointAt(0)?.toString(16).toUpperCase().padStart(4, '0')}>`,
  );
}

export function table<Item>(items: Item[], columns: Column<Item>[], whenEmpty: string): string {
  if (!items.length) return whenEmpty;
  const rows = items.map((item) =>
    columns.map(({ cell, width = CELL_WIDTH }) => fit(textOf(cell(item)) || '-', width)),
  );
  const all = [columns.map(({ heading }) => heading.toUpperCase()), ...rows];
  const widths = columns.map((_, index) =>
    all.reduce((most, row) => Math.max(most, stringWidth(row[index] ?? '')), 0),
  );
  const lines = all.map((row) =>
    row
      .map((text, index) => {
        const padding = ' '.repeat((widths[index] ?? 0) - stringWidth(text));
        return columns[index]?.numeric ? padding + text : text + padding;
      })
      .join(GAP)
      .trimEnd(),
  );
  return [dim(lines[0] ?? ''), ...lines.slice(1)].join('\n');
}

/** Labelled values, one under the other. Empty ones are left out. */
export function fields(values: Record<string, Cell>): string {
  const shown = Object.entries(values).filter(([, value]) => textOf(value));
  const width = Math.max(...shown.map(([label]) => label.length)) + GAP.length;
  const indent = `\n${' '.repeat(width)}`;
  return shown
    .map(([label, value]) => dim(label.padEnd(width)) + textOf(value).trimEnd().replaceAll('\n', indent))
    .join('\n');
}

export function ago(time: string | null, now = Date.now()): string {
  return time ? `${duration(now - Date.parse(time))} ago` : '';
}

export function duration(ms: number): string {
  const seconds = Math.max(0, ms / 1000);
  if (seconds < 90) return `${seconds < 10 ? seconds.toFixed(1) : Math.round(seconds)}s`;
  if (seconds < 5400) return `${Math.round(seconds / 60)}m`;
  return seconds < 172_800 ? `${Math.round(seconds / 3600)}h` : `${Math.round(seconds / 86_400)}d`;
}

/** The library takes a tenth of a command's time to load, and plain text does not need it. */
function stringWidth(text: string): number {
  if (/^[ -~…]*$/.test(text)) return text.length;
  return (require('string-width') as typeof import('string-width')).default(text);
}

function textOf(cell: Cell): string {
  return cell === null || cell === undefined || cell === false ? '' : printable(String(cell));
}

export function fit(text: string, width: number): string {
  const line = text.replace(/\s+/g, ' ');
  if (stringWidth(line) <= width) return line;
  const characters = [...line.slice(0, width * 2).toWellFormed()];
  while (stringWidth(characters.join('')) >= width) characters.pop();
  return `${characters.join('')}…`;
}
