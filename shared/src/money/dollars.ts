// Dollars as people read and type them. The dashboard loads this, so it declares no schema.
import { ApiError } from '../errors.ts';
import { LIMITS } from '../limits.ts';

/** Two decimals, or as many as it takes to show that a small amount is not zero. */
export function formatUsd(usd: number): string {
  const size = Math.abs(usd);
  const places = size >= 1 ? 2 : size >= 0.01 ? 4 : 6;
  // Not through Intl, which takes megabytes to load and most of a millisecond each time.
  const [whole = '', fraction = ''] = (Math.round(Math.round(size * 1e6) / 10 ** (6 - places)) / 10 ** places)
    .toFixed(places)
    .split('.');
  const digits = `${whole.replace(/\B(?=(\d{3})+$)/g, ',')}.${fraction.replace(/0+$/, '').padEnd(2, '0')}`;
  return `${usd < 0 ? '-' : ''}$${digits}`;
}

/** To the cent, so that columns line up. Less than a cent is never shown as nothing. */
export const formatCents = (usd: number): string =>
  usd > 0 && usd < 0.01 ? '<$0.01' : formatUsd(Math.round(usd * 100) / 100);

const PLAIN = /^(\d+(\.\d{0,6})?|\.\d{1,6})$/;
const GROUPED = /^[1-9]\d{0,2}(,\d{3})+(\.\d{1,6})?$/;
/** `1,000` and `1.000` are a thousand in one country and one in the next. */
const AMBIGUOUS = /^[1-9]\d{0,2}[.,]\d{3}$/;

/** Reads dollars as people type them: `2.50`, `$2.50`, `1,000.00`, `5 USD`. */
export function parseUsd(text: string): number {
  const digits = text.trim().replace(/^(US\$|\$|USD)\s*|\s*(USD|\$|dollars?)$/i, '');
  if (AMBIGUOUS.test(digits)) {
    const [whole, rest] = digits.split(/[.,]/);
    throw badAmount(text, `is ambiguous. Write ${whole}${rest} or ${whole}.${rest}0`);
  }
  if (!PLAIN.test(digits) && !GROUPED.test(digits)) {
    if (/^-|^\(.*\)$/.test(digits)) throw badAmount(text, 'is negative');
    if (/^[\d. ]+,\d+$/.test(digits)) {
      throw badAmount(text, 'is ambiguous. Use a point for decimals, as in 2.50 or 1,000.00');
    }
    throw badAmount(text, 'is not an amount in dollars. Write it like 2.50 or 1,000.00');
  }
  const usd = Number(digits.replaceAll(',', ''));
  if (usd > LIMITS.budgetUsd) throw badAmount(text, `is above the limit of ${formatUsd(LIMITS.budgetUsd)}`);
  return usd;
}

function badAmount(text: string, problem: string): ApiError {
  return new ApiError('invalid_request', `"${text}" ${problem}.`);
}
