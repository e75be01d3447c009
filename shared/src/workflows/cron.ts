import { Cron } from 'croner';
import { ApiError, messageOf } from '../errors.ts';
import { offsetAt, zoneClock } from '../input/times.ts';

const MINUTE_MS = 60_000;
const DAY_MS = 86_400_000;
const NICKNAME = /^@(hourly|daily|weekly|monthly|yearly|annually)$/i;
/** Any year serves: a date that exists at all comes round within a few decades of it. */
const SOME_TIME = Date.UTC(2026, 0, 1);

/**
 * A cron expression in a time zone. The library matches wall-clock times, and this class maps them
 * to instants, so that what happens when the clocks change is decided here:
 *
 * - At set hours, a time that is skipped fires as the gap ends, and one that repeats fires the first time.
 * - With `*` for the hour, it keeps its pace: a skipped hour does not fire, and a repeated one does.
 */
export class Recurrence {
  readonly #cron: Cron;
  readonly #everyHour: boolean;
  readonly #clock: Intl.DateTimeFormat;

  constructor(expression: string, timeZone: string) {
    const refuse = (why: string) =>
      new ApiError('invalid_request', `The cron expression "${expression}" ${why}`);
    const fields = expression.trim().split(/\s+/);
    if (fields.length !== 5 && !NICKNAME.test(expression)) {
      throw refuse(
        'needs five fields: minute, hour, day of month, month and day of week, as in "0 9 * * 1".',
      );
    }
    if (expression.includes(':')) throw refuse('cannot hold a time of day. For 9:30, write "30 9 * * *".');
    try {
      this.#cron = new Cron(expression, { utcOffset: 0 });
    } catch (error) {
      throw refuse(
        `is not valid (${messageOf(error).replace(/^CronPattern: /, '')}). Write it like "0 9 * * 1".`,
      );
    }
    if (this.#nextOnWall(SOME_TIME) === null)
      throw refuse('names a date that never comes. Check its day and month.');
    this.#everyHour = fields[1] === '*' || /^@hourly$/i.test(expression);
    this.#clock = zoneClock(timeZone);
  }

  /** The first time it fires after `after`, or null if it never does. */
  next(after: number): number | null {
    // If the clocks are about to go back, a wall time that has passed can come again.
    const offsets = new Set([this.#offsetAt(after)]);
    if (this.#everyHour) offsets.add(Math.min(...offsets, this.#offsetAt(after + DAY_MS)));
    const found = [...offsets].flatMap((offset) => this.#firstFrom(after + offset, after) ?? []);
    return found.length ? Math.min(...found) : null;
  }

  #firstFrom(start: number, after: number): number | undefined {
    for (let wall = this.#nextOnWall(start); wall !== null; wall = this.#nextOnWall(wall)) {
      const instant = this.#firingsAt(wall).find((time) => time > after);
      if (instant !== undefined) return instant;
    }
    return undefined;
  }

  #firingsAt(wall: number): number[] {
    const [before, later] = [this.#offsetAt(wall - DAY_MS), this.#offsetAt(wall + DAY_MS)];
    if (before === later) return [wall - before];
    const instants = [before, later]
      .filter((offset) => this.#offsetAt(wall - offset) === offset)
      .map((offset) => wall - offset);
    if (this.#everyHour) return instants;
    if (instants.length) return instants.slice(0, 1);
    let gapEnd = wall - later;
    while (this.#offsetAt(gapEnd) === before) gapEnd += MINUTE_MS;
    return [gapEnd];
  }

  #nextOnWall(wall: number): number | null {
    return this.#cron.nextRun(new Date(wall))?.getTime() ?? null;
  }

  #offsetAt(time: number): number {
    return offsetAt(this.#clock, time);
  }
}
