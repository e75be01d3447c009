import type { Window } from '@company-agents/shared/contract/budgets';

const DAY_MS = 86_400_000;
const formatters = new Map<string, Intl.DateTimeFormat>();

/** `2026-03-04` for a day and `2026-03` for a month, as a calendar in `timeZone` has it. */
export function periodOf(window: Window, time: number, timeZone: string): string {
  if (window === 'total') return '';
  const day = dayOf(time, timeZone);
  return window === 'day' ? day : day.slice(0, 7);
}

function dayOf(time: number, timeZone: string): string {
  if (timeZone === 'UTC') return new Date(time).toISOString().slice(0, 10);
  const formatter =
    formatters.get(timeZone) ??
    new Intl.DateTimeFormat('en', { timeZone, year: 'numeric', month: '2-digit', day: '2-digit' });
  formatters.set(timeZone, formatter);
  const parts = Object.fromEntries(formatter.formatToParts(time).map(({ type, value }) => [type, value]));
  return `${parts.year}-${parts.month}-${parts.day}`;
}

/** The first moment of the period around `time`, and of the next one. */
export function boundsOf(
  window: 'day' | 'month',
  time: number,
  timeZone: string,
): { start: number; end: number } {
  const period = periodOf(window, time, timeZone);
  const reach = (window === 'day' ? 2 : 33) * DAY_MS;
  const at = (moment: number) => periodOf(window, moment, timeZone);
  // Searching the calendar is right even where a clock change skips midnight.
  return {
    start: firstSecond(time - reach, time, (moment) => at(moment) >= period),
    end: firstSecond(time, time + reach, (moment) => at(moment) > period),
  };
}

function firstSecond(from: number, to: number, reached: (time: number) => boolean): number {
  let [low, high] = [Math.floor(from / 1000), Math.ceil(to / 1000)];
  while (high - low > 1) {
    const middle = Math.floor((low + high) / 2);
    if (reached(middle * 1000)) high = middle;
    else low = middle;
  }
  return high * 1000;
}

/** The projected cost at the end of a window, at the rate so far. */
export function forecast(spent: number, window: 'day' | 'month', time: number, timeZone: string): number {
  const { start, end } = boundsOf(window, time, timeZone);
  // The rate is averaged over at least an hour, or a day, since a window's first minutes are too noisy.
  const elapsed = Math.max(time - start, window === 'day' ? DAY_MS / 24 : DAY_MS);
  return Math.round((spent * (end - start)) / elapsed);
}
