import { routes } from '@company-agents/shared/api/routes';
import { routeUrl } from '@company-agents/shared/contract/route';
import { messageOf } from '@company-agents/shared/errors';
import { LIMITS } from '@company-agents/shared/limits';
import { parse, parseJson } from '@company-agents/shared/parse';
import { quotaSpent } from '@company-agents/shared/quotas';
import { wireSchema } from '@company-agents/shared/sealing/mark';
import {
  CLOSE_CODES,
  PING,
  type PlaneFrame,
  PONG,
  planeFrame,
  QUOTA_REASON,
} from '@company-agents/shared/wire/frames';
import WebSocket from 'ws';
import { agentFor } from '../base/outgoing.ts';
import { elapsedSince, type Moment, moment } from './lease-clock.ts';
import type { Plane } from './plane.ts';

const HANDSHAKE_MS = 10_000;
/** Distinguishes this process's reconnection from a connection made by a copy of its home. */
const PROCESS_ID = crypto.randomUUID();
const FRAME_TYPES = new Set<unknown>(planeFrame.options.map(({ shape }) => shape.type.value));

export interface ConnectionEvents {
  onOpen(): void;
  onFrame(frame: PlaneFrame): void;
  /** The control plane was reachable at `sentAt` or later. */
  onPong(sentAt: Moment): void;
  onMalformed(frame: unknown, problem: string): void;
  /** Called once, and last. */
  onClose(cause: Error): void;
}

/** One WebSocket to a company's object. It is never reused: the link makes a new one. */
export class Connection {
  readonly #socket: WebSocket;
  readonly #events: ConnectionEvents;
  readonly #handshake: NodeJS.Timeout;
  #closed = false;
  #heardAt = moment();
  /** When the ping that is still unanswered was sent. */
  #pingedAt: Moment | undefined;

  constructor(plane: Plane, companyId: string, events: ConnectionEvents) {
    this.#events = events;
    const path = routeUrl(routes['runners.link'], { companyId }, { process: PROCESS_ID });
    const options = {
      headers: plane.headers(),
      agent: agentFor(new URL(plane.http.url)),
      timeout: HANDSHAKE_MS,
      perMessageDeflate: false,
      maxPayload: LIMITS.planeFrameBytes,
    };
    // One deadline covers the name lookup, a proxy's tunnel, TLS and the upgrade or its refusal.
    this.#handshake = setTimeout(() => this.close(new Error('it did not answer')), HANDSHAKE_MS);
    this.#socket = new WebSocket(plane.http.url.replace(/^http/, 'ws') + path, options)
      .on('open', () => {
        clearTimeout(this.#handshake);
        events.onOpen();
      })
      .on('message', (data) => this.#receive(data.toString()))
      .on('unexpected-response', async (_, response) => this.close(await plane.http.refusal(response)))
      .on('error', (error) => this.close(error))
      .on('close', (code, reason) => this.close(causeOfClose(code, reason.toString())));
  }

  get isOpen(): boolean {
    return this.#socket.readyState === WebSocket.OPEN;
  }

  send(text: string): void {
    if (this.isOpen) this.#socket.send(text);
  }

  /** A pong may be queued behind other frames, so any frame shows that the socket is alive. */
  isDead(pongMs: number): boolean {
    return Boolean(
      this.#pingedAt && Math.min(elapsedSince(this.#pingedAt), elapsedSince(this.#heardAt)) > pongMs,
    );
  }

  ping(): void {
    if (this.#pingedAt) return;
    this.#pingedAt = moment();
    this.send(PING);
  }

  close(cause: Error): void {
    if (this.#closed) return;
    this.#closed = true;
    clearTimeout(this.#handshake);
    this.#socket.terminate();
    this.#events.onClose(cause);
  }

  #receive(text: string): void {
    if (this.#closed) return;
    this.#heardAt = moment();
    if (text === PONG) {
      if (this.#pingedAt) this.#events.onPong(this.#pingedAt);
      this.#pingedAt = undefined;
      return;
    }
    let raw: unknown;
    let frame: PlaneFrame;
    try {
      raw = parseJson(text, 'frame');
      if (!FRAME_TYPES.has((raw as { type?: unknown } | null)?.type)) return;
      frame = parse(wireSchema(planeFrame), raw, 'frame');
    } catch (error) {
      this.#events.onMalformed(raw, messageOf(error));
      return;
    }
    this.#events.onFrame(frame);
  }
}

function causeOfClose(code: number, reason: string): Error {
  if (code === CLOSE_CODES.quotaSpent) return quotaSpent(reason.slice(QUOTA_REASON.length));
  return new Error(reason || `the socket closed (${code})`);
}
