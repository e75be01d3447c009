import cronstrue from 'cronstrue';

/** A cron expression in words, or as it is if it cannot be put in words. */
export function scheduleInWords(expression: string): string {
  try {
    return cronstrue
      .toString(expression.toLowerCase(), { use24HourTimeFormat: true })
      .replace(', only on ', ' on ');
  } catch {
    return expression;
  }
}

export const timeZones = (current: string | null | undefined) =>
  [...new Set([current ?? 'UTC', 'UTC', ...Intl.supportedValuesOf('timeZone')])].map(
    (zone) => [zone, zone] as const,
  );
