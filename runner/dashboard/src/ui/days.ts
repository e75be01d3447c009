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
