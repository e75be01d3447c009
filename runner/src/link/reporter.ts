import { ApiError } from '@company-agents/shared/errors';
import { LIMITS } from '@company-agents/shared/limits';
import { totalTokens } from '@company-agents/shared/money/usage';
import type { Cipher } from '@company-agents/shared/sealing/cipher';
import { sealFields } from '@company-agents/shared/sealing/fields';
import { holdsMark } from '@company-agents/shared/sealing/mark';
import { isRoutineEvent, type RunEvent, runEvent } from '@company-agents/shared/wire/events';
import type { Notify } from '../base/notices.ts';
import { settlesWithin } from '../base/wait.ts';
import { eventForOlderPlane } from './older-plane.ts';
import type { Outbox } from './outbox.ts';

const FRAME_CHARS = 1024 * 1024;
/** Past this many unacknowledged events, agents are made to wait. */
const BACKLOG = 200;
/** Likewise past this outbox file size. The file is emptied only when everything is acknowledged. */
const BACKLOG_BYTES = 8 * 1024 * 1024;
const CLEAR_TYPES = new Set(
  runEvent.options.filter((option) => !holdsMark(option)).map(({ shape }) => shape.type.value),
);

/** How long a call waits for held events to be applied before it goes ahead. */
const RELEASE_MS = 5000;

/** What may make a routine event urgent. */
interface Pressure {
  /** What its run may spend. */
  envelope?: { micros: number; tokens: number | null };
  /** Somebody on this machine is following the company's changes. */
  watched?: boolean;
}

/** Seals run events, keeps them in order in the outbox, and sends them whenever there is a connection. */
export class Reporter {
  readonly #outbox: Outbox;
  readonly #cipher: () => Cipher;
  readonly #notify: Notify;
  #send: ((frame: string) => void) | undefined;
  #sentSeq = 0;
  #sealing = 0;
  #queue: Promise<unknown> = Promise.resolve();
  #flushing = false;
  #progress = Promise.withResolvers<void>();
  #holding: NodeJS.Timeout | undefined;
  /** For each run, the share of its envelope that its held costs come to. */
  readonly #heldShares = new Map<string, number>();
  /** How long routine events may wait in the outbox, so that the control plane stores them together. */
  holdMs = 0;
  /** The control plane is of an earlier release. */
  isForOlderPlane = false;

  constructor(outbox: Outbox, cipher: () => Cipher, notify: Notify) {
    this.#outbox = outbox;
    this.#cipher = cipher;
    this.#notify = notify;
  }

  get unsent(): number {
    return this.#outbox.size + this.#sealing;
  }

  /** Settles once the event is in the outbox. An agent's report is refused if a crash could still lose it. */
  async report(given: RunEvent, pressure: Pressure = {}): Promise<void> {
    const event = this.isForOlderPlane ? eventForOlderPlane(given) : given;
    if (!event) return;
    const mayWait = this.#mayWait(event, pressure);
    // With nothing to seal, append synchronously, so that no crash can come between a cost and its record.
    if (CLEAR_TYPES.has(event.type)) return void this.#append(event, mayWait);
    this.#sealing++;
    const appended = this.#queue
      .then(async () => this.#append(await sealFields(this.#cipher(), runEvent, event), mayWait))
      .finally(() => this.#sealing--);
    this.#queue = appended.catch(() => {});
    const seq = await appended;
    while (this.#send && !this.#outbox.isSafe(seq)) await this.#progress.promise;
    if (this.#outbox.isSafe(seq)) return;
    throw new ApiError(
      'unavailable',
      'This is not recorded yet: the disk is full and the control plane is out of reach. It waits in memory, so do not send it again.',
    );
  }

  /** Backpressure while the control plane is behind. None offline, since budgets must still be metered. */
  backpressure(): Promise<void> | undefined {
    const behind = this.unsent > BACKLOG || (this.unsent > 0 && this.#outbox.bytes > BACKLOG_BYTES);
    return this.#send && behind ? this.delivered() : undefined;
  }

  /** Settles when all that was reported so far has been applied, or the link is down. */
  async delivered(): Promise<void> {
    await this.#queue;
    this.#flush();
    const { lastSeq } = this.#outbox;
    while (this.#send && this.#outbox.size > this.#outbox.after(lastSeq).length) await this.#progress.promise;
  }

  /** As `delivered`, but only if events are being held. */
  async release(): Promise<void> {
    if (this.#holding) await settlesWithin(this.delivered(), RELEASE_MS);
  }

  /** Sends everything unacknowledged, at once, over a new connection. */
  attach(send: (frame: string) => void): void {
    [this.#send, this.#sentSeq] = [send, 0];
    this.#flush();
  }

  detach(): void {
    this.#send = undefined;
    this.#stopHolding();
    this.#wake();
  }

  acknowledge(seq: number, refused: { code: string; message: string }[]): void {
    this.#outbox.acknowledge(seq);
    for (const { code, message } of refused) {
      // Late events from a cancelled run are expected, and the audit log records them.
      if (code !== 'stale_lease') this.#notify('warn', `The control plane refused an event: ${message}`);
    }
    this.#wake();
  }

  /** If this machine is lost, its task is funded again without what it held. So that stays a small share. */
  #mayWait(event: RunEvent, { envelope, watched }: Pressure): boolean {
    if (!this.holdMs || !isRoutineEvent(event)) return false;
    if (event.type !== 'cost') return !(watched && event.type === 'progress');
    if (!envelope) return false;
    const { micros, usage } = event.charge;
    const share = Math.max(
      micros / envelope.micros,
      totalTokens(usage) / (envelope.tokens ?? Number.POSITIVE_INFINITY),
    );
    const held = (this.#heldShares.get(event.runId) ?? 0) + share;
    this.#heldShares.set(event.runId, held);
    return held < LIMITS.heldEnvelopeShare;
  }

  #append(event: unknown, mayWait: boolean): number {
    const seq = this.#outbox.append(event);
    if (mayWait && this.#outbox.isSafe(seq) && this.#outbox.size < BACKLOG / 2) {
      this.#holding ??= setTimeout(() => this.#flush(), this.holdMs).unref();
      void this.#outbox.sync();
      return seq;
    }
    if (this.#flushing) return seq;
    this.#flushing = true;
    // Events from one event loop tick share a frame, and so a transaction.
    setImmediate(() => {
      this.#flushing = false;
      this.#flush();
      void this.#outbox.sync();
    });
    return seq;
  }

  #stopHolding(): void {
    clearTimeout(this.#holding);
    this.#holding = undefined;
    this.#heldShares.clear();
  }

  #flush(): void {
    this.#stopHolding();
    let batch: string[] = [];
    let chars = 0;
    const entries = this.#send ? this.#outbox.after(this.#sentSeq) : [];
    for (const entry of entries) {
      batch.push(entry.json);
      chars += entry.json.length;
      if (entry !== entries.at(-1) && batch.length < LIMITS.eventsPerFrame && chars < FRAME_CHARS) continue;
      this.#send?.(`{"type":"events","events":[${batch.join(',')}]}`);
      [batch, chars, this.#sentSeq] = [[], 0, entry.seq];
    }
  }

  #wake(): void {
    this.#progress.resolve();
    this.#progress = Promise.withResolvers();
  }
}
