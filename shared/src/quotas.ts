import { ApiError } from './errors.ts';

export const PLANS = ['free', 'paid'] as const;
export type Plan = (typeof PLANS)[number];

/** What Cloudflare's free plan allows an account's Durable Objects each day, from 00:00 UTC. */
export const DAILY_QUOTAS = { 'rows written': 100_000, 'rows read': 5_000_000, requests: 100_000 };
export type DailyQuota = keyof typeof DAILY_QUOTAS;

/** The most that one company can store. */
export const STORAGE_BYTES: Record<Plan, number> = { free: 1e9, paid: 10e9 };

const SPENT = "Cloudflare's free daily quota of ";

/** Its code is `unavailable`, so that every release treats it as an outage and keeps what it has to send. */
export function quotaSpent(quota: string): ApiError {
  return new ApiError(
    'unavailable',
    `${SPENT}${quota} is spent. It resets at 00:00 UTC, and the Workers Paid plan lifts it. Nothing that was accepted is lost.`,
  );
}

/** The quota that an error made by `quotaSpent` names. */
export function spentQuotaOf({ message }: Error): string | undefined {
  return message.startsWith(SPENT) ? message.slice(SPENT.length, message.indexOf(' is spent')) : undefined;
}

export const utcDay = (time: number): string => new Date(time).toISOString().slice(0, 10);
export const nextReset = (time: number): number => Date.parse(utcDay(time)) + 86_400_000;
