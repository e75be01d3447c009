import { printable } from './printable.ts';

/** What a spreadsheet would treat as a formula, in ASCII or full width, even after white space. */
const FORMULA = /^[\t\r\n]|^\s*[=+\-@＝＋－＠]/;
/** Without it, Excel reads the file in the system's code page. */
const BOM = '\uFEFF';

/** RFC 4180. Numbers stay numbers, and text stays text, in a spreadsheet and in a terminal. */
export function toCsv(rows: (string | number | null)[][]): string {
  return BOM + rows.map((row) => `${row.map(toCell).join(',')}\r\n`).join('');
}

function toCell(value: string | number | null): string {
  if (value === null) return '';
  if (typeof value === 'number')
    return value.toLocaleString('en-US', { useGrouping: false, maximumFractionDigits: 6 });
  return `"${FORMULA.test(value) ? "'" : ''}${printable(value).replaceAll('"', '""')}"`;
}
