import { DAILY_QUOTAS, type DailyQuota, utcDay } from '@company-agents/shared/quotas';

const KEY = 'quota-use';
/** Use is stored in steps of this share of a quota. */
const STEP = 1 / 1000;

type Counts = Record<DailyQuota, number>;
const none = (): Counts => ({ 'rows written': 0, 'rows read': 0, requests: 0 });
const QUOTAS = Object.keys(DAILY_QUOTAS) as DailyQuota[];

/**
 * Estimates today's use of the free plan's quotas, which Cloudflare does not tell a Worker.
 *
 * Memory is wiped after ten idle seconds, and storing each count would itself spend the quota. So each count is
 * rounded to a whole step, up or down at random in proportion. Near a quota the sum is within about 7%.
 */
export class QuotaUse {
  /** The storage to run SQL on, so that it is counted. */
  readonly storage: DurableObjectStorage;
  readonly #kv: SyncKvStorage;
  #cursors: SqlStorageCursor<Record<string, SqlStorageValue>>[] = [];
  #counts = none();

  constructor(storage: DurableObjectStorage) {
    this.#kv = storage.kv;
    const exec = (query: string, ...values: unknown[]) => {
      // A long command, such as a restore, must not hold every cursor. The older ones have been read by now.
      if (this.#cursors.length > 2000) this.#countCursors(1000);
      const cursor = storage.sql.exec(query, ...values);
      this.#cursors.push(cursor);
      return cursor;
    };
    const setAlarm = (time: number) => {
      this.#counts['rows written']++;
      return storage.setAlarm(time);
    };
    this.storage = {
      sql: { exec },
      setAlarm,
      getAlarm: () => storage.getAlarm(),
      transactionSync: (work: () => unknown) => storage.transactionSync(work),
    } as unknown as DurableObjectStorage;
  }

  /** Twenty socket messages are billed as one request. */
  countRequests(requests: number): void {
    this.#counts.requests += requests;
  }

  save(now: number): void {
    this.#countCursors(this.#cursors.length);
    const counts = this.#counts;
    this.#counts = none();
    for (const quota of QUOTAS) {
      const step = DAILY_QUOTAS[quota] * STEP;
      const amount = step * Math.floor(counts[quota] / step + Math.random());
      if (!amount) continue;
      try {
        const used = this.#used(now);
        this.#kv.put(KEY, { day: utcDay(now), used: { ...used, [quota]: used[quota] + amount } });
      } catch {
        // With a quota spent or the storage full, a command that only read must still answer.
      }
    }
  }

  today(now: number) {
    const used = this.#used(now);
    return QUOTAS.map((quota) => ({ quota, used: used[quota], limit: DAILY_QUOTAS[quota] }));
  }

  #used(now: number): Counts {
    const stored = this.#kv.get<{ day: string; used: Counts }>(KEY);
    return stored?.day === utcDay(now) ? stored.used : none();
  }

  #countCursors(count: number): void {
    for (const { rowsRead, rowsWritten } of this.#cursors.splice(0, count)) {
      this.#counts['rows read'] += rowsRead;
      this.#counts['rows written'] += rowsWritten;
    }
  }
}
