import type { Call } from '@company-agents/shared/api/routes';
import { isOutage } from '@company-agents/shared/errors';
import { nextReset, spentQuotaOf } from '@company-agents/shared/quotas';

/**
 * Tells each company when a spent quota kept this machine out, so that `status` can name the hours in which
 * webhooks were refused. With the quota of Worker requests spent, the Worker is not run, and only machines see it.
 */
export class Outages {
  readonly #companyIds: () => string[];
  readonly #callsIn: (companyId: string) => Call;
  readonly #since = new Map<string, number>();
  readonly #reporting = new Map<string, Promise<void>>();

  constructor(companyIds: () => string[], callsIn: (companyId: string) => Call) {
    this.#companyIds = companyIds;
    this.#callsIn = callsIn;
  }

  /** A quota is the account's, so a refusal in one company counts for all. */
  saw(error: Error): void {
    if (!spentQuotaOf(error)) return;
    for (const id of this.#companyIds()) if (!this.#since.has(id)) this.#since.set(id, Date.now());
  }

  /** It never fails. A report that cannot be made yet is kept for the next time. */
  report(companyId: string): Promise<void> | undefined {
    const since = this.#since.get(companyId);
    if (since !== undefined && !this.#reporting.has(companyId)) {
      const sent = this.#send(companyId, since).finally(() => this.#reporting.delete(companyId));
      this.#reporting.set(companyId, sent);
    }
    return this.#reporting.get(companyId);
  }

  async #send(companyId: string, since: number): Promise<void> {
    const now = Date.now();
    const end = Math.min(now, nextReset(since) - 1);
    const body = { forMs: Math.max(0, end - since), endedMsAgo: now - end };
    try {
      await this.#callsIn(companyId)('hosting.noteOutage', { body });
    } catch (error) {
      // Any other refusal would only be repeated: a viewer's machine may not write.
      if (isOutage(error)) return;
    }
    this.#since.delete(companyId);
  }
}
