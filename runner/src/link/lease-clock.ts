/** A moment on both clocks. The monotonic one may stop while a laptop sleeps; the wall one may be set back. */
export interface Moment {
  wall: number;
  monotonic: number;
}

export const moment = (): Moment => ({ wall: Date.now(), monotonic: performance.now() });

export function elapsedSince(then: Moment, now: Moment = moment()): number {
  return Math.max(now.wall - then.wall, now.monotonic - then.monotonic);
}

/** However long a lease is, NATs and proxies drop a socket that stays quiet, and a dead one should be noticed. */
const LONGEST_PING_MS = 25_000;
const LONGEST_PONG_MS = 20_000;

/** A link's timings, all fractions of the lease's TTL. */
export function timings(leaseTtlMs: number) {
  return {
    tickMs: Math.min(1000, leaseTtlMs / 12),
    pingMs: Math.min(LONGEST_PING_MS, leaseTtlMs / 6),
    /** A ping unanswered for this long means a dead socket. */
    pongMs: Math.min(LONGEST_PONG_MS, leaseTtlMs / 3),
    /** Leaves more than a tick to spare before the control plane may give the task to another. */
    freezeMs: leaseTtlMs * 0.75,
  };
}
