import { useGet } from '../api/queries.ts';

const DAY_MS = 86_400_000;

/** The last `count` days in the company's time zone, oldest first, once that zone is known. */
export function useLastDays(count: number): string[] | undefined {
  const timeZone = useGet('companies.get', {}).data?.timezone;
  if (!timeZone) return undefined;
  // Sweden writes its dates as ISO 8601 does.
  const today = Date.parse(new Date().toLocaleDateString('sv-SE', { timeZone }));
  return Array.from({ length: count }, (_, index) =>
    new Date(today - (count - 1 - index) * DAY_MS).toISOString().slice(0, 10),
  );
}

export const dayName = (day = '') =>
  new Date(day).toLocaleDateString('en-US', { month: 'short', day: 'numeric', timeZone: 'UTC' });

export const monthName = (month: string) =>
  new Date(month).toLocaleDateString('en-US', { month: 'long', year: 'numeric', timeZone: 'UTC' });

/** `count` months, as `2026-03`, going back from the one that `day` is in. */
export function monthsUpTo(day: string, count: number): string[] {
  const [year = 0, month = 0] = day.split('-').map(Number);
  return Array.from({ length: count }, (_, back) =>
    new Date(Date.UTC(year, month - 1 - back)).toISOString().slice(0, 7),
  );
}

export const daysOf = (month: string): string[] =>
  Array.from({ length: 31 }, (_, index) =>
    new Date(Date.parse(month) + index * DAY_MS).toISOString().slice(0, 10),
  ).filter((day) => day.startsWith(month));
