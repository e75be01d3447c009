import { ApiError } from '@company-agents/shared/errors';
import { LIMITS } from '@company-agents/shared/limits';
import type { Cipher } from '@company-agents/shared/sealing/cipher';
import { sealFields } from '@company-agents/shared/sealing/fields';
import { holdsMark } from '@company-agents/shared/sealing/mark';
import { type RunEvent, runEvent } from '@company-agents/shared/wire/events';
import type { Notify } from '../base/notices.ts';
import type { Outbox } from './outbox.ts';

const FRAME_CHARS = 1024 * 1024;
/** Past this many unacknowledged events, agents are made to wait. */
const BACKLOG = 200;
/** Likewise past this outbox file size. The file is emptied only when everything is acknowledged. */
const BACKLOG_BYTES = 8 * 1024 * 1024;
const CLEAR_TYPES = new Set(
  runEvent.options.filter((option) => !holdsMark(option)).map(({ shape }) => shape.type.value),
);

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

  constructor(outbox: Outbox, cipher: () => Cipher, notify: Notify) {
    this.#outbox = outbox;
    this.#cipher = cipher;
    this.#notify = notify;
  }

  get unsent(): number {
    return this.#outbox.size + this.#sealing;
  }

  /** Settles once the event is in the outbox. An agent's report is refused if a crash could still lose it. */
  async report(event: RunEvent): Promise<void> {
    // With nothing to seal, append synchronously, so that no crash can come between a cost and its record.
    if (CLEAR_TYPES.has(event.type)) return void this.#append(event);
    this.#sealing++;
    const appended = this.#queue
      .then(async () => this.#append(await sealFields(this.#cipher(), runEvent, event)))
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
    const { lastSeq } = this.#outbox;
    while (this.#send && this.#outbox.size > this.#outbox.after(lastSeq).length) await this.#progress.promise;
  }

  /** Sends everything unacknowledged, at once, over a new connection. */
  attach(send: (frame: string) => void): void {
    [this.#send, this.#sentSeq] = [send, 0];
    this.#flush();
  }

  detach(): void {
    this.#send = undefined;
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

  #append(event: unknown): number {
    const seq = this.#outbox.append(event);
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

  #flush(): void {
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
