import type { Fault } from './events.ts';

/** A failed model call, in as much detail as the runtime gives. */
export interface Refusal {
  /** The HTTP status. Without it, one is looked for in the message. */
  status?: number | null;
  message?: string;
  /** When the limit resets, in milliseconds since 1970. Without it, a time is looked for in the message. */
  resetsAt?: number;
}

// Avoids mistaking the last digits of a time or a line number for a status.
const BAD_CREDENTIALS =
  /(?<![\w.-]|[\ds]:)401\b|unauthori[sz]ed|unauthenticated|authentication (failed|required)|(invalid|incorrect|missing|no) (x-)?api[ _-]?key|api[ _-]key (is )?(not valid|missing|invalid)|not (logged|signed) in|\/login\b|(oauth|login|session|token)[\w ]{0,20} (expired|revoked)|could not be refreshed|(log|sign) ?in again/i;
const LIMITED =
  /(?<![\w.-]|[\ds]:)429\b|rate[ _-]?limit|too many requests|usage limit|hit your (\w+ )?limit|(?<!disk )quota|resource[ _]exhausted/i;
const UNPAID =
  /(?<![\w.-]|[\ds]:)402\b(?! tokens)|payment required|credit balance|out of credits|insufficient (credits|balance)/i;
/** Google's answer for a model that the key's plan does not include. */
const NO_QUOTA = /\blimit: 0(?![\d.]\d)\b/;

const UNIT_MS: Record<string, number> = { ms: 1, s: 1000, m: 60_000, h: 3_600_000, d: 86_400_000 };
const AMOUNT = /(\d+(?:\.\d+)?) ?(ms|[smhd])[a-z]*/gi;
const AFTER = /(?:again|retry|resets?)\s+(?:in|after)\s+~?((?:\d+(?:\.\d+)? ?[a-z]+[, ]*(?:and )?)+)/i;
const AT =
  /(?:again at|resets(?: at)?)\s+(?:(\w{3} \d{1,2})(?:st|nd|rd|th)?,?(?: (\d{4}))?,? (?:at )?)?(\d{1,2})(?::(\d\d))? ?([ap]m)/i;

/**
 * The fault for bad credentials, an unpaid account or a rate limit, and nothing for any other failure.
 * It is in our own words, since a provider's may quote the key.
 */
export function refusalFault(runtime: { title: string; login: string }, refusal: Refusal): Fault | undefined {
  const { status, message = '', resetsAt = resetTimeIn(message) } = refusal;
  // Waiting mends neither of these two.
  if (NO_QUOTA.test(message)) {
    const text = `${runtime.title}'s provider gives this key no quota for the model. Turn on billing, or choose another model.`;
    return { type: 'fault', outcome: 'auth', message: text };
  }
  if (status === 402 || (status !== 429 && UNPAID.test(message))) {
    const text = `${runtime.title}'s provider asks for payment. Add credit to the account.`;
    return { type: 'fault', outcome: 'auth', message: text };
  }
  const limited = status === 429 || LIMITED.test(message);
  if (status === 401 || (!limited && BAD_CREDENTIALS.test(message))) {
    const text = `${runtime.title} has no credentials that its provider accepts. ${runtime.login}`;
    return { type: 'fault', outcome: 'auth', message: text };
  }
  if (!limited) return undefined;
  const text = `${runtime.title} hit its provider's rate limit or quota.`;
  return { type: 'fault', outcome: 'rate_limited', message: text, resetsAt };
}

/** Reads "try again in 1h 5m" and "try again at 3:05 PM". Runtimes print the latter in local time. */
export function resetTimeIn(message: string, now = Date.now()): number | undefined {
  const amounts = [...(message.match(AFTER)?.[1] ?? '').matchAll(AMOUNT)];
  if (amounts.length) {
    return amounts.reduce(
      (at, [, count, unit = '']) => at + Number(count) * (UNIT_MS[unit.toLowerCase()] ?? 0),
      now,
    );
  }
  const [, day, year = new Date(now).getFullYear(), hour, minute = 0, half] = message.match(AT) ?? [];
  if (!half) return undefined;
  const at = new Date(day ? `${day} ${year}` : now);
  // The time is truncated to the minute, so wait until the end of that minute.
  at.setHours((Number(hour) % 12) + (/pm/i.test(half) ? 12 : 0), Number(minute) + 1, 0, 0);
  if (!day && at.getTime() <= now) at.setDate(at.getDate() + 1);
  return at.getTime() || undefined;
}
