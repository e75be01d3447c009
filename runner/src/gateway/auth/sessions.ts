import { newId } from '@company-agents/shared/contract/common';
import { ApiError, messageOf } from '@company-agents/shared/errors';
import { hashToken, newToken } from '@company-agents/shared/tokens';
import { z } from 'zod';
import { writeAtomically } from '../../base/files.ts';
import type { Notify } from '../../base/notices.ts';
import { readStored } from '../../base/stored.ts';

/** A printed link may end up in a log or a scrollback, so it expires quickly. */
export const LINK_MS = 5 * 60_000;
export const IDLE_MS = 30 * 86_400_000;
export const MOST_SESSIONS = 50;
/** A use is written down no more often than this. */
const USE_MS = 3_600_000;

const session = z.object({
  id: z.string(),
  tokenHash: z.string(),
  browser: z.string(),
  phoneUrl: z.string().nullable(),
  createdAt: z.number(),
  lastUsedAt: z.number(),
});
export type Session = z.output<typeof session>;

const sessionsFile = z.object({ version: z.literal(1), sessions: z.array(session) });

/**
 * The dashboard's sign-ins. A session is a bearer token and never a cookie, since browsers send a cookie
 * to every port of 127.0.0.1, agents' servers included. Only its hash is stored. A link and its session
 * work at one address: `phoneUrl`, or this machine's own where that is null.
 */
export class Sessions {
  readonly #path: string;
  readonly #notify: Notify;
  readonly #linkByHash = new Map<string, { expiry: number; phoneUrl: string | null }>();
  readonly #endListeners = new Set<{ id: string; listener(): void }>();
  #sessions: Session[] = [];

  constructor(path: string, notify: Notify) {
    this.#path = path;
    this.#notify = notify;
    try {
      this.#sessions = readStored(path, sessionsFile)?.sessions ?? [];
    } catch (error) {
      notify('warn', `${messageOf(error)} Every browser must sign in again.`);
    }
  }

  /** The code is in the fragment, which browsers send to no server. */
  link(gatewayUrl: string, phoneUrl: string | null = null, now = Date.now()) {
    for (const [hash, { expiry }] of this.#linkByHash) if (expiry <= now) this.#linkByHash.delete(hash);
    const [code, expiry] = [newToken('ca_link'), now + LINK_MS];
    this.#linkByHash.set(hashToken(code), { expiry, phoneUrl });
    return { url: `${phoneUrl ?? gatewayUrl}/#sign-in=${code}`, expiresAt: new Date(expiry).toISOString() };
  }

  /** Trades a link's code for a session's token. */
  begin(code: string, from: Pick<Session, 'browser' | 'phoneUrl'>, now = Date.now()): string {
    const link = this.#linkByHash.get(hashToken(code));
    if (!link || link.expiry <= now)
      throw new ApiError('unauthorized', 'That sign-in link was used already, or has expired.');
    if (link.phoneUrl !== from.phoneUrl)
      throw new ApiError('unauthorized', 'That sign-in link is for another address.');
    this.#linkByHash.delete(hashToken(code));
    const token = newToken('ca_session');
    const begun = { id: newId(), tokenHash: hashToken(token), ...from, createdAt: now, lastUsedAt: now };
    this.#replace([begun, ...this.list(now)].slice(0, MOST_SESSIONS));
    return token;
  }

  /** Finds a token's session, and notes that it is in use. */
  use(token: string, phoneUrl: string | null, now = Date.now()): Session | undefined {
    const hash = hashToken(token);
    const found = this.list(now).find((each) => each.tokenHash === hash && each.phoneUrl === phoneUrl);
    if (!found || now - found.lastUsedAt < USE_MS) return found;
    found.lastUsedAt = now;
    this.#saveOrWarn();
    return found;
  }

  /** Most recently used first. */
  list(now = Date.now()): Session[] {
    return this.#sessions
      .filter(({ lastUsedAt }) => now - lastUsedAt < IDLE_MS)
      .sort((a, b) => b.lastUsedAt - a.lastUsedAt);
  }

  end(matches: (session: Session) => boolean): void {
    const kept = this.#sessions.filter((each) => !matches(each));
    if (kept.length < this.#sessions.length) this.#replace(kept);
  }

  endAll(): void {
    this.#linkByHash.clear();
    this.#replace([]);
  }

  onEnd({ id }: Session, listener: () => void): Disposable {
    const entry = { id, listener };
    this.#endListeners.add(entry);
    return { [Symbol.dispose]: () => void this.#endListeners.delete(entry) };
  }

  /**
   * While the runner is stopped, another program can take its port. So a page that has lost touch sends its
   * token again only when it finds itself among these, which takes the stored hash to work out.
   */
  proofs(challenge: string): string[] {
    return this.list().map(({ tokenHash }) => hashToken(`${challenge} ${tokenHash}`));
  }

  #replace(sessions: Session[]): void {
    this.#sessions = sessions;
    for (const { id, listener } of this.#endListeners)
      if (!sessions.some((each) => each.id === id)) listener();
    this.#save();
  }

  #save(): void {
    writeAtomically(this.#path, JSON.stringify({ version: 1, sessions: this.#sessions }), { flush: true });
  }

  /** A full disk must not lock a person out of the dashboard. */
  #saveOrWarn(): void {
    try {
      this.#save();
    } catch (error) {
      this.#notify('warn', `${this.#path} could not be written: ${messageOf(error)}`);
    }
  }
}
