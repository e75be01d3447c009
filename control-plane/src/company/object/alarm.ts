/** Cloudflare may deliver an alarm a minute late. One that is later than that has been given up on. */
const OVERDUE_MS = 60_000;

/** The object's one alarm. Its time is remembered, since each `setAlarm` is billed as a row. */
export class Alarm {
  readonly #storage: DurableObjectStorage;
  #at = Number.POSITIVE_INFINITY;

  constructor(storage: DurableObjectStorage) {
    this.#storage = storage;
  }

  get isOverdue(): boolean {
    return this.#at < Date.now() - OVERDUE_MS;
  }

  /** Takes the platform's word for when it is set. */
  async load(): Promise<void> {
    this.#at = (await this.#storage.getAlarm()) ?? Number.POSITIVE_INFINITY;
  }

  /** It has fired, or is lost, so the next `arm` must set it. */
  forget(): void {
    this.#at = Number.POSITIVE_INFINITY;
  }

  /** Sets it for `time`, unless it is set for sooner. */
  arm(time: number): void {
    // In production the clock stands still during an alarm, and one set for that same instant never fires.
    const at = Math.max(time, Date.now() + 1);
    if (at >= this.#at) return;
    this.#storage.setAlarm(at).catch(() => this.forget());
    this.#at = at;
  }
}
