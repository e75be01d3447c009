import type { IncomingMessage } from 'node:http';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { messageOf } from '@company-agents/shared/errors';
import { LIMITS } from '@company-agents/shared/limits';
import { createParser } from 'eventsource-parser';
import { errorCode } from '../../base/errors.ts';
import { settlesWithin } from '../../base/wait.ts';
import { DEFAULT_TIMEOUT_MS } from '../../config/defaults.ts';
import type { AdapterHost, RunContext, Session } from './adapter.ts';
import type { Fault } from './events.ts';
import type { HttpRequest } from './http-request.ts';
import { checkRequest, sendRequest } from './http-request.ts';
import { type Events, ReadingAdapter } from './reading-adapter.ts';
import { looksSecret } from './templates.ts';

/** The timeout for delivering the shutdown request. */
const SHUTDOWN_MS = 3000;
const EVENTS_PER_TURN = 200;
const MOST_UNSENT = 1000;

const crash = (message: string): Fault => ({ type: 'fault', outcome: 'crash', message });

/**
 * The base for a runtime behind an HTTP endpoint. `onOutput` is given the data of each server-sent
 * event, or the whole body of any other response.
 *
 * @example
 * class Mine extends HttpAdapter {
 *   readonly name = 'mine';
 *   launch(ctx: RunContext) {
 *     return this.connect({ url: 'https://agents.example.com/run', body: { prompt: ctx.prompt } });
 *   }
 *   onOutput(data: string): Event {
 *     return { type: 'complete', output: data };
 *   }
 * }
 */
export abstract class HttpAdapter extends ReadingAdapter {
  readonly kind: 'http' = 'http';
  /** The run continues after a successful response has ended, until the agent gives its verdict over MCP. */
  protected awaitsCallback = false;
  readonly #abort = new AbortController();
  readonly #sendingEnds = new AbortController();
  #reading: Promise<void> | undefined;
  #sending: Promise<void> = Promise.resolve();
  #unsent = 0;
  #stopping: Promise<void> | undefined;
  #frozen: PromiseWithResolvers<void> | undefined;

  /** Called last, once a successful response has ended. Its result applies unless a verdict came first. */
  onClose(_ctx: RunContext): Events {
    return crash('The agent ended its answer without completing or failing its task.');
  }

  /** How the run ends when the response's status is not 2xx. */
  onRefusal(status: number, retryAfter: string | undefined): Fault {
    const message = `The agent's endpoint answered ${status}.`;
    if (status === 401 || status === 403)
      return { type: 'fault', outcome: 'auth', message: `${message} Check the credentials in its headers.` };
    if (status === 429) {
      const resetsAt = /^\d+$/.test(retryAfter ?? '')
        ? Date.now() + Number(retryAfter) * 1000
        : Date.parse(retryAfter ?? '');
      return { type: 'fault', outcome: 'rate_limited', message, resetsAt: resetsAt || undefined };
    }
    if (status >= 500 || status === 408) return crash(message);
    const remedy =
      status < 400 ? 'Redirects are not followed: give the final url.' : 'Check its url and payload.';
    return { type: 'fault', outcome: 'setup', message: `${message} ${remedy}` };
  }

  async start(ctx: RunContext, host: AdapterHost): Promise<Session> {
    [this.context, this.host] = [ctx, host];
    await this.launch(ctx);
    if (!this.#reading)
      throw new Error(`The launch() of adapter "${this.name}" did not call this.connect().`);
    return {
      ended: this.awaitsCallback ? new Promise(() => {}) : this.#reading,
      deliver: (message) => this.deliver(message),
      // A remote agent cannot be suspended, so its events are not acted on while the run is frozen.
      freeze: () => {
        this.#frozen ??= Promise.withResolvers();
      },
      thaw: () => this.#thaw(),
      stop: (_mode, reason) => {
        this.#stopping ??= this.#stop(reason);
        return this.#stopping;
      },
    };
  }

  /** Opens the session. It does not wait for the response, so that a slow endpoint can be cancelled. */
  protected async connect(request: HttpRequest): Promise<void> {
    const url = this.#addressOf(request);
    this.#reading = this.#read(url, request).catch((error) => {
      if (this.#abort.signal.aborted) return;
      this.host.emit(crash(`The call to the agent at ${url.host} failed: ${causeOf(error)}.`));
    });
  }

  /** Sends a further request, such as a tool's result. They go out one at a time, in order. */
  protected send(request: HttpRequest): void {
    const url = this.#addressOf(request);
    const lost = (why: string) =>
      this.host.emit(crash(`A message to the agent at ${url.host} was lost: ${why}.`));
    if (this.#unsent >= MOST_UNSENT) {
      lost(`${MOST_UNSENT} are waiting already`);
      return;
    }
    this.#unsent++;
    this.#sending = this.#sending.then(async () => {
      try {
        const { statusCode = 0 } = (await sendRequest(url, request, this.#sendingEnds.signal)).destroy();
        if (statusCode >= 300) lost(`it answered ${statusCode}`);
      } catch (error) {
        lost(causeOf(error));
      }
      this.#unsent--;
    });
  }

  #addressOf(request: HttpRequest): URL {
    const url = checkRequest(request);
    for (const [name, value] of Object.entries(request.headers ?? {}))
      if (looksSecret(name)) this.host.addSecret(value.replace(/^(Bearer|Basic) /i, ''));
    return this.host.reroute?.(url) ?? url;
  }

  async #read(url: URL, request: HttpRequest): Promise<void> {
    const answer = await sendRequest(url, request, this.#abort.signal);
    const { statusCode = 0, headers } = answer.setEncoding('utf8');
    if (statusCode >= 300) {
      const body = await readBody(answer, request.timeoutMs).catch(() => '');
      if (body) this.host.log('stderr', body);
      return this.host.emit(this.onRefusal(statusCode, headers['retry-after']));
    }
    if (/^text\/event-stream/i.test(headers['content-type'] ?? '')) await this.#readEvents(answer);
    else await this.#take(await readBody(answer, request.timeoutMs));
    if (this.awaitsCallback) return;
    this.emitFrom(() =>
      [this.onClose(this.context) ?? []].flat().map((event) => ({ ...event, implied: true })),
    );
  }

  async #readEvents(answer: IncomingMessage): Promise<void> {
    const arrived: string[] = [];
    const parser = createParser({ onEvent: ({ data }) => arrived.push(data) });
    let [pending, taken] = [0, 0];
    for await (const chunk of answer) {
      parser.feed(chunk);
      pending = arrived.length ? 0 : pending + chunk.length;
      if (pending > LIMITS.agentLineBytes) throw new Error(`an event is over ${LIMITS.agentLineBytes} bytes`);
      for (const data of arrived.splice(0)) {
        await this.#take(data);
        if (++taken % EVENTS_PER_TURN === 0) await nextTurn();
      }
    }
  }

  async #take(data: string): Promise<void> {
    await this.#frozen?.promise;
    this.host.log('stdout', data);
    this.emitFrom(() => this.onOutput(data, this.context));
    await this.host.backpressure();
  }

  #thaw(): void {
    this.#frozen?.resolve();
    this.#frozen = undefined;
  }

  async #stop(reason: string): Promise<void> {
    this.#abort.abort();
    this.#thaw();
    try {
      this.onNotice({ type: 'shutdown', reason }, this.context);
      await settlesWithin(Promise.all([this.#reading, this.#sending]), SHUTDOWN_MS);
    } finally {
      this.#sendingEnds.abort();
    }
  }
}

const causeOf = (error: unknown): string => messageOf(error) || String(errorCode(error));

async function readBody(answer: IncomingMessage, timeoutMs = DEFAULT_TIMEOUT_MS): Promise<string> {
  const timer = setTimeout(
    () => answer.destroy(new Error(`its answer did not end within ${timeoutMs} ms`)),
    timeoutMs,
  );
  let body = '';
  try {
    for await (const chunk of answer) {
      body += chunk;
      if (body.length > LIMITS.agentLineBytes)
        throw new Error(`its answer is over ${LIMITS.agentLineBytes} bytes`);
    }
    return body.replace(/^\uFEFF/, '');
  } finally {
    clearTimeout(timer);
  }
}
