/** Token buckets with one minute's capacity. They live in memory, so a flood causes no writes. */
export class RateLimiter {
  readonly #buckets = new Map<string, { tokens: number; at: number }>();

  allows(key: string, perMinute: number, now: number): boolean {
    const last = this.#buckets.get(key) ?? { tokens: perMinute, at: now };
    const tokens = Math.min(perMinute, last.tokens + ((now - last.at) * perMinute) / 60_000);
    this.#buckets.set(key, { tokens: tokens < 1 ? tokens : tokens - 1, at: now });
    return tokens >= 1;
  }
}
