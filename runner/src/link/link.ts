import { DEFAULT_SETTINGS } from '@company-agents/shared/contract/companies';
import type { Offer } from '@company-agents/shared/contract/runners';
import { ApiError } from '@company-agents/shared/errors';
import { spentQuotaOf } from '@company-agents/shared/quotas';
import type { PlaneFrame, RunnerFrame } from '@company-agents/shared/wire/frames';
import type { Notify } from '../base/notices.ts';
import type { Keyring } from '../vault/keyring.ts';
import { LinkCalls } from './calls.ts';
import { ChangeFeed } from './changes.ts';
import { Connection } from './connection.ts';
import { elapsedSince, type Moment, moment, timings } from './lease-clock.ts';
import type { Outbox } from './outbox.ts';
import type { Plane } from './plane.ts';
import { Reporter } from './reporter.ts';

const FIRST_RETRY_MS = 100;
const LONGEST_RETRY_MS = 15_000;

/** The runs of this machine, as a link sees them. */
export interface LinkClient {
  offer(link: Link): Offer;
  heldRunIds(link: Link): string[];
  onFrame(link: Link, frame: PlaneFrame): void;
  onMalformed(link: Link, frame: unknown, problem: string): void;
  /** The leases cannot be renewed in time. Nothing may run on them until the next `welcome`. */
  onLapse(link: Link): void;
}

export interface LinkOptions {
  companyId: string;
  plane: Plane;
  keyring: Keyring;
  /** The company's key may have been rotated. */
  refreshKeys(): void;
  outbox: Outbox;
  client: LinkClient;
  /** Sees each frame before the client does, to handle whatever is not about runs. */
  observe(frame: PlaneFrame): void;
  notify: Notify;
}

/** Keeps one company connected, and tracks whether the leases held through it are still valid. */
export class Link implements AsyncDisposable {
  readonly companyId: string;
  readonly reporter: Reporter;
  readonly changes = new ChangeFeed((on) => this.#send({ type: 'watch', on }));
  readonly calls = new LinkCalls((frame) => this.#send(frame));
  readonly #options: LinkOptions;
  readonly #firstWelcome = Promise.withResolvers<void>();
  #connection: Connection | undefined;
  #timings = timings(DEFAULT_SETTINGS.leaseTtlSec * 1000);
  /** When the newest message that the control plane is known to have received was sent. */
  #confirmedAt: Moment | undefined;
  #helloAt: Moment | undefined;
  #offered = '';
  #failures = 0;
  #ticker: NodeJS.Timeout | undefined;
  #retry: NodeJS.Timeout | undefined;
  #disposed = false;
  /** The kind of failure that was last warned about. */
  #warnedOf: string | undefined;
  connected = false;
  /** Why it is not connected. */
  problem: string | null = null;

  constructor(options: LinkOptions) {
    this.#options = options;
    this.companyId = options.companyId;
    this.reporter = new Reporter(
      options.outbox,
      () => options.keyring.cipher(options.companyId),
      options.notify,
    );
    this.#adoptTtl(DEFAULT_SETTINGS.leaseTtlSec * 1000);
    this.#connect();
  }

  /** Settles once the company has first answered. */
  get ready(): Promise<void> {
    return this.#firstWelcome.promise;
  }

  /** Tells the company what this machine can take, if that has changed. */
  updateOffer(): void {
    const offer = this.#options.client.offer(this);
    if (!this.#helloAt || JSON.stringify(offer) === this.#offered) return;
    this.#offered = JSON.stringify(offer);
    this.#send({ type: 'offer', offer });
  }

  /** Treats the leases as expired. Runs are frozen until the next hello reconciles them. */
  lapse(): void {
    this.#confirmedAt = undefined;
    this.#options.client.onLapse(this);
    if (this.connected) this.#connection?.close(new Error('its leases could not be renewed in time'));
  }

  /** This device was removed or its company deleted, so no welcome will come to settle its leases. */
  giveUpRuns(): void {
    const { client } = this.#options;
    for (const runId of client.heldRunIds(this)) {
      client.onFrame(this, { type: 'revoke', runId, outcome: 'lease_expired' });
    }
  }

  async [Symbol.asyncDispose](): Promise<void> {
    this.#disposed = true;
    clearInterval(this.#ticker);
    clearTimeout(this.#retry);
    this.#connection?.close(new Error('the runner is stopping'));
    await this.#options.outbox[Symbol.asyncDispose]();
  }

  #connect(): void {
    const { plane, client } = this.#options;
    this.#connection = new Connection(plane, this.companyId, {
      onOpen: () => this.#greet(),
      onFrame: (frame) => this.#receive(frame),
      onPong: (sentAt) => this.#renewed(sentAt),
      onMalformed: (frame, problem) => client.onMalformed(this, frame, problem),
      onClose: (cause) => this.#reconnect(cause),
    });
  }

  #greet(): void {
    const { client } = this.#options;
    this.reporter.attach((text) => this.#connection?.send(text));
    const offer = client.offer(this);
    this.#offered = JSON.stringify(offer);
    this.#helloAt = moment();
    this.#send({ type: 'hello', offer, heldRunIds: client.heldRunIds(this) });
    if (this.changes.watched) this.#send({ type: 'watch', on: true });
  }

  #renewed(sentAt: Moment): void {
    if (!this.connected || !this.#checkLease()) return;
    this.#confirmedAt = sentAt;
    // Not on `welcome`: a link that drops straight after each one must still back off, and be reported.
    this.#failures = 0;
    if (this.#warnedOf) this.#options.notify('info', 'Connected to the control plane again.');
    this.#warnedOf = undefined;
  }

  #receive(frame: PlaneFrame): void {
    if (frame.type === 'ack') this.reporter.acknowledge(frame.seq, frame.refused);
    if (frame.type === 'answers') this.calls.receive(frame.answers);
    if (frame.type === 'changes') this.changes.publish(frame.changes);
    if (frame.type === 'welcome') this.#welcome(frame);
    if (frame.type === 'welcome' || frame.type === 'keys') this.#options.refreshKeys();
    if (frame.type === 'grant' && timings(frame.grant.leaseTtlMs).freezeMs < this.#timings.freezeMs) {
      this.#adoptTtl(frame.grant.leaseTtlMs);
    }
    // A frame that was queued while this machine slept may grant a lease that expired long ago.
    if (!this.#checkLease()) return;
    this.#options.observe(frame);
    this.#options.client.onFrame(this, frame);
  }

  #welcome({
    seq,
    leaseTtlMs,
    keptRunIds,
    holdMs = 0,
    revision = 1,
  }: PlaneFrame & { type: 'welcome' }): void {
    this.#options.plane.noteRevision(revision);
    this.reporter.isForOlderPlane = this.#options.plane.wasOlder;
    this.reporter.holdMs = holdMs;
    this.reporter.acknowledge(seq, []);
    // Runs keep the TTL they were granted with, which may be shorter than the company's is now.
    if (!keptRunIds.length || timings(leaseTtlMs).freezeMs < this.#timings.freezeMs)
      this.#adoptTtl(leaseTtlMs);
    [this.connected, this.problem, this.#confirmedAt] = [true, null, this.#helloAt];
    if (this.#failures) this.#connection?.ping();
    this.#firstWelcome.resolve();
    void this.#options.plane.outages.report(this.companyId);
  }

  #adoptTtl(leaseTtlMs: number): void {
    this.#timings = timings(leaseTtlMs);
    clearInterval(this.#ticker);
    this.#ticker = setInterval(() => this.#tick(), this.#timings.tickMs);
  }

  #tick(): void {
    this.#checkLease();
    const connection = this.#connection;
    if (!connection?.isOpen) return;
    const { pingMs, pongMs } = this.#timings;
    if (connection.isDead(pongMs)) {
      connection.close(new Error('it stopped answering'));
    } else if (!this.#confirmedAt || elapsedSince(this.#confirmedAt) >= pingMs) {
      connection.ping();
    }
  }

  /** Whether the leases are still valid. */
  #checkLease(): boolean {
    if (!this.#confirmedAt) return true;
    if (elapsedSince(this.#confirmedAt) < this.#timings.freezeMs) return true;
    this.lapse();
    return false;
  }

  #reconnect(cause: Error): void {
    [this.connected, this.#connection, this.#helloAt] = [false, undefined, undefined];
    this.reporter.detach();
    this.calls.abandon();
    if (this.#disposed) return;
    this.changes.interrupt();
    this.problem = cause.message.replace(/\.?$/, '.');
    this.#options.plane.outages.saw(cause);
    const kind = spentQuotaOf(cause) ?? (cause instanceof ApiError ? cause.code : 'unavailable');
    if (kind === 'unauthorized' || kind === 'not_found') this.giveUpRuns();
    // One quick retry fixes most drops, so it is not reported.
    if (++this.#failures > 1 && kind !== this.#warnedOf) {
      this.#warnedOf = kind;
      this.#options.notify('warn', `No link to the control plane: ${this.problem} Retrying.`);
    }
    // While leases may still be saved, retries stay frequent enough to save them.
    const ceiling = this.#options.client.heldRunIds(this).length ? this.#timings.pingMs : LONGEST_RETRY_MS;
    const pause = Math.min(FIRST_RETRY_MS * 2 ** (this.#failures - 1), ceiling, LONGEST_RETRY_MS);
    this.#retry = setTimeout(() => this.#connect(), pause * (0.5 + Math.random() / 2));
  }

  #send(frame: RunnerFrame): void {
    this.#connection?.send(JSON.stringify(frame));
  }
}
