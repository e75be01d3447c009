import { formatCents, formatUsd } from '@company-agents/shared/money/dollars';
import type { Usage } from '@company-agents/shared/money/usage';

const COMPACT = new Intl.NumberFormat('en-US', { notation: 'compact', maximumFractionDigits: 1 });

export const exactUsd = formatUsd;
export const usd = formatCents;

/** A guess is not worth its small change. */
export const forecast = (amount: number) =>
  usd(amount >= 10 ? Math.ceil(amount) : Math.ceil(amount * 100) / 100);
export const compact = (count: number) => COMPACT.format(count);
export const tokens = (usage: Usage) => compact(Object.values(usage).reduce((sum, count) => sum + count));
export const shortId = (id: string) => id.slice(0, 8);
export const plural = (count: number, noun: string) =>
  `${count.toLocaleString('en-US')} ${noun}${count === 1 ? '' : 's'}`;

/** `in_progress` reads as "In progress". */
export const sentence = (code: string) =>
  code.replace(/[_.]/g, ' ').replace(/^./, (first) => first.toUpperCase());

/** A reason, less the command that deals with it, where that is a button here. Its amounts are rounded as all others are. */
export const reasonText = (reason: { message: string } | null) =>
  reason?.message
    .replace(/(\. See)?: company-agents approval \w+ \w+$/, '.')
    .replace(/run: company-agents agent resume \S+$/, 'resume it.')
    .replace(/ Read it with: company-agents task diff \d+$/, '')
    .replace(/ [^.]*run: company-agents \w+ retry \w+ --fresh$/i, '')
    .replace(/run: company-agents task retry \d+$/, 'retry it.')
    .replace(/\$(0\.\d{3,})/g, (_, amount) => usd(Number(amount)));

export function duration(ms: number): string {
  const seconds = Math.max(0, Math.round(ms / 1000));
  if (seconds < 60) return `${seconds}s`;
  if (seconds < 3600) return `${Math.floor(seconds / 60)}m ${seconds % 60}s`;
  return `${Math.floor(seconds / 3600)}h ${Math.floor(seconds / 60) % 60}m`;
}

export function relative(ms: number): string {
  const minutes = Math.floor(Math.abs(ms) / 60_000);
  if (!minutes) return 'just now';
  const hours = Math.floor(minutes / 60);
  const size = hours >= 24 ? `${Math.floor(hours / 24)}d` : hours ? `${hours}h` : `${minutes}m`;
  return ms < 0 ? `${size} ago` : `in ${size}`;
}

export const matches = (search: string, ...texts: (string | null | undefined)[]) =>
  texts.join(' ').toLowerCase().includes(search.trim().toLowerCase());

export const fileSize = (bytes: number) =>
  bytes < 1024
    ? plural(bytes, 'byte')
    : bytes < 1024 ** 2
      ? `${Math.round(bytes / 1024)} KB`
      : `${(bytes / 1024 ** 2).toFixed(1)} MB`;
