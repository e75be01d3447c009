import type { Plan } from '@company-agents/shared/quotas';

export interface HostVariables {
  /** `paid`, or `none` on `serve` and on an embedded control plane. Anything else is Cloudflare's free plan. */
  CLOUDFLARE_PLAN?: string;
}

export function planOf({ CLOUDFLARE_PLAN: plan }: HostVariables): Plan | null {
  if (plan === 'none') return null;
  return plan === 'paid' ? 'paid' : 'free';
}
