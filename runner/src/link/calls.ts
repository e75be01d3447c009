import { ApiError } from '@company-agents/shared/errors';
import { LIMITS } from '@company-agents/shared/limits';
import type { LinkCall, PlaneFrame, RunnerFrame } from '@company-agents/shared/wire/frames';

/** After this long, the call is made again over HTTP. */
const PATIENCE_MS = 5000;

type Answer = (PlaneFrame & { type: 'answers' })['answers'][number];

/**
 * The busiest routes, called over the socket that is open anyway. That spares a directory lookup for each,
 * lets calls made together share a commit, and is billed at a twentieth of a request.
 */
export class LinkCalls {
  readonly #send: (frame: RunnerFrame) => void;
  readonly #waiting = new Map<number, (answer?: Answer) => void>();
  #unsent: LinkCall[] = [];
  #count = 0;

  constructor(send: (frame: RunnerFrame) => void) {
    this.#send = send;
  }

  /** Returns nothing if the link could not carry the call. Only idempotent calls may use this. */
  async call(call: Omit<LinkCall, 'id'>): Promise<unknown> {
    const id = ++this.#count;
    const { promise, resolve } = Promise.withResolvers<Answer | undefined>();
    this.#waiting.set(id, resolve);
    if (this.#unsent.push({ ...call, id }) === 1) setImmediate(() => this.#flush());
    const timer = setTimeout(resolve, PATIENCE_MS, undefined);
    const answer = await promise;
    clearTimeout(timer);
    this.#waiting.delete(id);
    if (answer?.error && answer.error.code !== 'unavailable') throw ApiError.from({ error: answer.error });
    return answer?.json && JSON.parse(answer.json);
  }

  receive(answers: Answer[]): void {
    for (const answer of answers) this.#waiting.get(answer.id)?.(answer);
  }

  /** The socket closed, so no answer will come. */
  abandon(): void {
    this.#unsent = [];
    for (const resolve of this.#waiting.values()) resolve();
  }

  #flush(): void {
    while (this.#unsent.length)
      this.#send({ type: 'calls', calls: this.#unsent.splice(0, LIMITS.callsPerFrame) });
  }
}
