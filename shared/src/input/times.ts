// Dates and time zones as people type them. The dashboard loads this, so it declares no schema.
import { didYouMean, foldName } from './names.ts';
import { badValue } from './values.ts';

const DAY_MS = 86_400_000;
const MONTHS = 'january february march april may june july august september october november december'.split(
  ' ',
);

/** `Intl` takes many abbreviations and picks one meaning, such as Bangladesh for BST. */
const ABBREVIATION = /^[a-z]{2,3}t$/i;
const UNAMBIGUOUS = /^(GMT|UCT|CET|EET|MET|WET|HST|JST|CAT|EAT|AET)$/i;
const MEANINGS: [RegExp, string][] = [
  [/^BST$/i, 'Europe/London or Asia/Dhaka'],
  [/^IST$/i, 'Asia/Kolkata, Europe/Dublin or Asia/Jerusalem'],
  [/^E[SD]T$/i, 'America/New_York or America/Panama'],
  [/^C[SD]T$/i, 'America/Chicago or Asia/Shanghai'],
  [/^M[SD]T$/i, 'America/Denver or America/Phoenix'],
  [/^P[SD]T$/i, 'America/Los_Angeles or Asia/Manila'],
  [/^A[SD]T$/i, 'America/Halifax or Asia/Riyadh'],
  [/^CEST$/i, 'Europe/Berlin or Europe/Paris'],
  [/^AE[SD]T$/i, 'Australia/Sydney or Australia/Brisbane'],
];

/** Reads an IANA time zone in any letter case. */
export function parseZone(text: string): string {
  const typed = text.trim().replaceAll(' ', '_');
  if (ABBREVIATION.test(typed) && !UNAMBIGUOUS.test(typed)) {
    const [, choices = 'an IANA zone, such as Europe/Berlin'] =
      MEANINGS.find(([abbreviation]) => abbreviation.test(typed)) ?? [];
    throw badValue(text, `is ambiguous as a time zone. Write ${choices}.`);
  }
  if (typed === 'UTC') return typed;
  try {
    const { timeZone } = new Intl.DateTimeFormat('en', { timeZone: typed }).resolvedOptions();
    // `Intl` gives some zones an older name, such as Asia/Calcutta, which is not what was typed.
    return foldName(timeZone) === foldName(typed) ? timeZone : typed;
  } catch {
    const hint = didYouMean(typed, Intl.supportedValuesOf('timeZone'));
    throw badValue(text, `is not an IANA time zone, such as Europe/Berlin.${hint}`);
  }
}

const TIME =
  /^(\d{4})[-/.](\d\d?)[-/.](\d\d?)(?:(?:T|,? )(\d\d?):(\d\d)(?::(\d\d)(\.\d+)?)? ?(am|pm)? ?(Z|UTC|GMT|[+-]\d\d(?::?\d\d)?)?)?$/i;

/** Reads a calendar day, year first, as `2027-01-04`. */
export function parseDay(text: string): string {
  const { wall, hasClock } = readTime(text);
  if (hasClock) throw badValue(text, 'has a time of day. Give the day alone, such as 2027-01-04.');
  return new Date(wall).toISOString().slice(0, 10);
}

/** Reads `2027-01-04`, `2027-01-04 09:00` or a full ISO time. One with no offset is on the clocks of `zone`. */
export function parseTime(text: string, zone: string | undefined): string {
  const { wall, offsetMs } = readTime(text);
  if (offsetMs !== undefined) return new Date(wall - offsetMs).toISOString();
  if (!zone) throw badValue(text, 'names no time zone. Set timezone beside it, or end it with Z for UTC.');
  const clock = zoneClock(zone);
  const offsets = new Set([wall - DAY_MS, wall + DAY_MS].map((time) => offsetAt(clock, time)));
  const instants = [...offsets].map((offset) => wall - offset);
  const real = instants.filter((instant) => instant + offsetAt(clock, instant) === wall);
  // A time that the clocks skip is read with the offset from before the change.
  const [first = '', second] = (real.length ? real : instants.slice(0, 1)).map((instant) =>
    new Date(instant).toISOString(),
  );
  if (second) throw badValue(text, `comes twice in ${zone}. Write ${first} or ${second}.`);
  return first;
}

function readTime(text: string) {
  const typed = withMonthAsNumber(text.trim().replace(/\s+/g, ' '));
  const [, year, month, day, hour, minute = 0, second = 0, fraction = 0, half, offset] =
    typed.match(TIME) ?? [];
  if (!year) throw badValue(text, whyNotADate(typed));
  const hours = half ? (Number(hour) % 12) + (/p/i.test(half) ? 12 : 0) : Number(hour ?? 0);
  const date = new Date(
    Date.UTC(Number(year), Number(month) - 1, Number(day), hours, Number(minute), Number(second)),
  );
  const exists =
    date.getUTCFullYear() === Number(year) &&
    date.getUTCMonth() === Number(month) - 1 &&
    date.getUTCDate() === Number(day) &&
    Math.max(Number(minute), Number(second)) < 60;
  if (!exists) throw badValue(text, 'is not a date and time that exists.');
  return {
    wall: date.getTime() + Math.round(Number(fraction) * 1000),
    hasClock: hour !== undefined,
    offsetMs: offset === undefined ? undefined : offsetIn(offset),
  };
}

/** `4 Jan 2027` and `January 4, 2027` can be read only one way. */
function withMonthAsNumber(typed: string): string {
  return typed.replace(
    /^(?:(\d\d?) ([a-z]{3,9})|([a-z]{3,9}) (\d\d?)),? (\d{4})\b/i,
    (whole, day, name, nameFirst, dayLast, year) => {
      const month = MONTHS.findIndex((each) => each.startsWith((name ?? nameFirst).toLowerCase())) + 1;
      return month ? `${year}-${month}-${day ?? dayLast}` : whole;
    },
  );
}

function whyNotADate(typed: string): string {
  const [, a = '', b = '', year] = typed.match(/^(\d\d?)[-/.](\d\d?)[-/.](\d{4})\b/) ?? [];
  const readings = [
    [a, b],
    [b, a],
  ]
    .filter(([month]) => year && Number(month) <= 12)
    .map((parts) => [year, ...parts.map((part) => part.padStart(2, '0'))].join('-'));
  if (new Set(readings).size > 1) return `is ambiguous. Write ${readings.join(' or ')}.`;
  return `is not a date with the year first. Write it like ${readings[0] ?? '2027-01-04 or 2027-01-04 09:00'}.`;
}

function offsetIn(text: string): number {
  const [, sign, hours = 0, minutes = 0] = text.match(/(?:^|GMT)([+-])(\d\d):?(\d\d)?/) ?? [];
  return (sign === '-' ? -1 : 1) * (Number(hours) * 60 + Number(minutes)) * 60_000;
}

export const zoneClock = (timeZone: string): Intl.DateTimeFormat =>
  new Intl.DateTimeFormat('en-US', { timeZone, timeZoneName: 'longOffset' });

/** How far a zone's clocks are ahead of UTC at `time`, in milliseconds. */
export const offsetAt = (clock: Intl.DateTimeFormat, time: number): number => offsetIn(clock.format(time));
