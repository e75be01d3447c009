import type { Hosting } from '@company-agents/shared/contract/hosting';
import { duration, formatCount } from '../terminal/output.ts';

const QUOTA_WARNING = 0.7;
/** An estimate this far past a quota, with nothing refused, means that the account is not on the free plan. */
const SURELY_PAID = 1.2;
/** A backup needs as much room again as the company takes, so the warning comes before half. */
const STORAGE_WARNING = 0.4;

export const formatBytes = (bytes: number): string =>
  bytes < 1e9 ? `${(bytes / 1e6).toFixed(1)} MB` : `${(bytes / 1e9).toFixed(1)} GB`;

/** The quotas are the account's, so the use of all its companies is added up. */
export function quotaWarnings(companies: Hosting[], now = Date.now()): string[] {
  const [first] = companies;
  return (first?.today ?? []).flatMap(({ quota, limit }) => {
    const uses = companies.flatMap(({ today }) => today).filter((each) => each.quota === quota);
    const used = uses.reduce((sum, each) => sum + each.used, 0);
    if (used < limit * QUOTA_WARNING) return [];
    const state = `About ${Math.round((100 * used) / limit)}% of Cloudflare's free daily quota of ${formatCount(limit)} ${quota} is used.`;
    if (used > limit * SURELY_PAID)
      return `${state} If the account is on Workers Paid, run: company-agents deploy --plan paid`;
    const wait = duration(Date.parse(first?.resetsAt ?? '') - now);
    return `${state} Once it is spent, work stops until 00:00 UTC, in ${wait}.`;
  });
}

export function companyWarnings({ storedBytes, storageLimitBytes, redeliver }: Hosting): string[] {
  const warnings = redeliver.map(
    ({ from, to }) =>
      `Webhooks could not be taken for some of the time from ${hour(from)} to ${hour(to)} UTC. Have their senders redeliver those that failed.`,
  );
  if (storageLimitBytes && storedBytes > storageLimitBytes * STORAGE_WARNING) {
    warnings.push(
      `It stores ${formatBytes(storedBytes)} of the ${formatBytes(storageLimitBytes)} that it can. An owner can make room with: company-agents archive create`,
    );
  }
  return warnings;
}

const hour = (time: string) => time.slice(0, 16).replace('T', ' ');
