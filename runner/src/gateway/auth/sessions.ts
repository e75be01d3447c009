import { ApiError } from '@company-agents/shared/errors';
import { hashToken, newToken } from '@company-agents/shared/tokens';

/** A printed link may end up in a log or a scrollback, so it expires quickly. */
export const LINK_MS = 5 * 60_000;

/**
 * The dashboard's sign-ins. A session is a bearer token and never a cookie, since browsers send a cookie
 * to every port of 127.0.0.1, agents' servers included. Sessions end with the process, so whatever takes
 * the port after it can learn nothing of use from a page left open.
 */
export class Sessions {
  readonly #expiryByCode = new Map<string, number>();
  readonly #tokens = new Set<string>();

  /** The code is in the fragment, which browsers send to no server. */
  link(gatewayUrl: string, now = Date.now()): { url: string; expiresAt: string } {
    for (const [hash, expiry] of this.#expiryByCode) if (expiry <= now) this.#expiryByCode.delete(hash);
    const code = newToken('ca_link');
    this.#expiryByCode.set(hashToken(code), now + LINK_MS);
    return { url: `${gatewayUrl}/#sign-in=${code}`, expiresAt: new Date(now + LINK_MS).toISOString() };
  }

  /** Trades a link's code for a session's token. */
  begin(code: string, now = Date.now()): string {
    const expiry = this.#expiryByCode.get(hashToken(code)) ?? 0;
    this.#expiryByCode.delete(hashToken(code));
    if (expiry <= now)
      throw new ApiError('unauthorized', 'That sign-in link was used already, or has expired.');
    const token = newToken('ca_session');
    this.#tokens.add(hashToken(token));
    return token;
  }

  has(token: string): boolean {
    return this.#tokens.has(hashToken(token));
  }

  end(token: string): void {
    this.#tokens.delete(hashToken(token));
  }
}
