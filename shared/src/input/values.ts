// One reader for each kind of value, for files, flags and forms. The dashboard loads this, so it declares no schema.
import { ApiError } from '../errors.ts';
import { truncate } from '../text.ts';
import { didYouMean, findName } from './names.ts';

export const badValue = (text: string, problem: string): ApiError =>
  new ApiError('invalid_request', `"${truncate(text, 100)}" ${problem}`);

export const SECONDS_IN = { ms: 0.001, s: 1, m: 60, h: 3600, d: 86_400, w: 604_800 } as const;
export type TimeUnit = keyof typeof SECONDS_IN;

const UNIT_WORDS: [TimeUnit, RegExp][] = [
  ['ms', /^(ms|msecs?|milliseconds?)$/],
  ['s', /^(s|secs?|seconds?)$/],
  ['m', /^(m|mins?|minutes?)$/],
  ['h', /^(h|hrs?|hours?)$/],
  ['d', /^(d|days?)$/],
  ['w', /^(w|wks?|weeks?)$/],
];
const DURATION_PART = /(\d+(?:\.\d+)?|\.\d+) ?([a-z]+)(?:,? (?:and )?)?/giy;

/** Reads `90s`, `1.5h`, `2 hours` or `1h 30m`, as a number of `unit`. A bare number is in that unit already. */
export function parseDuration(text: string, unit: TimeUnit = 's'): number {
  const typed = text.trim().replace(/\s+/g, ' ');
  if (/^[\d.,_]+$/.test(typed)) return parseNumber(typed);
  const parts = [...typed.matchAll(DURATION_PART)];
  const refuse = () => badValue(text, 'is not a length of time. Write it like 90s, 10m, 1.5h or 2 days.');
  if (!parts.length || parts.map(([part]) => part).join('') !== typed) throw refuse();
  let seconds = 0;
  for (const [, count, word = ''] of parts) {
    if (word === 'M' || /^(mo|months?)$/i.test(word))
      throw badValue(text, `is ambiguous. Write ${count}m for minutes, or a number of days, such as 30d.`);
    const [found] = UNIT_WORDS.find(([, words]) => words.test(word.toLowerCase())) ?? [];
    if (!found) throw refuse();
    seconds += Number(count) * SECONDS_IN[found];
  }
  return Number((seconds / SECONDS_IN[unit]).toFixed(6));
}

/** Reads `250000`, `250,000`, `250_000` or `0.5`. */
export function parseNumber(text: string): number {
  const typed = text.trim();
  if (/^[1-9]\d{0,2}\.\d\d0$/.test(typed))
    throw badValue(text, `is ambiguous. Write ${typed.replace('.', '')} or ${Number(typed)}.`);
  if (!/^[+-]?((\d{1,15}|[1-9]\d{0,2}([,_]\d{3}){1,4})(\.\d*)?|\.\d+)(e[+-]?\d\d?)?$/i.test(typed))
    throw badValue(text, 'is not a number. Write it like 250000, or with a point for decimals.');
  return Number(typed.replace(/[,_]/g, ''));
}

export function parseBoolean(text: string): boolean {
  if (/^(true|yes|on)$/i.test(text.trim())) return true;
  if (/^(false|no|off)$/i.test(text.trim())) return false;
  throw badValue(text, 'is neither true nor false.');
}

/** Reads one of `choices` in any letter case, such as `High` or `In Progress`. */
export function parseChoice<Choice extends string>(text: string, choices: readonly Choice[]): Choice {
  const choice = findName(text, choices);
  if (choice !== undefined) return choice;
  throw badValue(text, `is not one of: ${choices.join(', ')}.${didYouMean(text, choices)}`);
}

/** Reads `a, b`. An item may hold spaces, as a display name does. */
export function parseList(text: string): string[] {
  return text
    .split(/[,;\n，、]/)
    .map((item) => item.trim())
    .filter(Boolean);
}
