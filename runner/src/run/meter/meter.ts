import { addAbortListener, setMaxListeners } from 'node:events';
import type { IncomingMessage, ServerResponse } from 'node:http';
import { newId } from '@company-agents/shared/contract/common';
import type { Charge } from '@company-agents/shared/contract/costs';
import { LIMITS } from '@company-agents/shared/limits';
import type { Grant } from '@company-agents/shared/wire/grant';
import { promptTokens, tariffOf } from '../../adapters/pricing/rates.ts';
import { settlesWithin } from '../../base/wait.ts';
import type { PriceOverrides } from '../../config/prices.ts';
import type { RunHandle } from '../handle.ts';
import type { Spending } from '../spending.ts';
import { admit, checkModel, cutShort, refused } from './admission.ts';
import { parseRequest, readBody, withFields } from './bodies.ts';
import { type Answer, type Format, Refusal, UNCOUNTED, unbounded } from './formats/format.ts';
import { recordOpenCall } from './journal.ts';
import { Anchors, withCounterMargin } from './prompt-bound.ts';
import type { ProviderCall } from './provider-call.ts';
import { Quote, termsOf } from './quote.ts';
import { relayFree, relayPaid } from './relay.ts';
import { NoAnswer } from './send.ts';

/** The provider's counter is asked only when it could lower a bound by more than this many tokens. */
const WORTH_COUNTING = 2000;
/** After a cut answer, the run ends once it has had no call under way for this long. */
const QUIET_MS = 2000;

export interface MeteredRun extends Pick<RunHandle, 'log' | 'frozen' | 'ending'> {
  grant: Pick<Grant, 'runId' | 'taskId' | 'fencingToken' | 'agent'>;
  budget: Spending;
  /** False once its lease is lost or it has been told to stop. An agent that gave its verdict may still call. */
  readonly mayCallModels: boolean;
}

/** One request from the runtime. */
export interface Exchange {
  request: IncomingMessage;
  client: ServerResponse;
  provider: ProviderCall;
  /** Nothing for a free route. */
  format: Format | undefined;
}

/** Holds one run's model calls to its envelope: it reserves each call's worst case, and books its true cost. */
export class Meter {
  readonly #run: MeteredRun;
  readonly #journal: string;
  readonly #prices: () => PriceOverrides;
  readonly #anchors = new Anchors();
  readonly #open = new Set<Promise<unknown>>();
  readonly #abandon = new AbortController();
  #waitingBytes = 0;
  #quiet: NodeJS.Timeout | undefined;

  constructor(run: MeteredRun, journal: string, prices: () => PriceOverrides) {
    [this.#run, this.#journal, this.#prices] = [run, journal, prices];
    setMaxListeners(0, this.#abandon.signal);
  }

  /** Answers a request, or throws why it will not. */
  async serve(exchange: Exchange): Promise<void> {
    if (this.#open.size >= LIMITS.modelCallsAtOnce)
      throw new Refusal(503, `${LIMITS.modelCallsAtOnce} model calls are under way, which is the limit.`);
    const call = exchange.format ? this.#paid(exchange, exchange.format) : this.#free(exchange);
    this.#open.add(call);
    await call.finally(() => {
      this.#open.delete(call);
      this.#quiet?.refresh();
    });
  }

  /** Waits up to `patienceMs` for the usage of the calls under way, and books the rest at their reservations. */
  async close(patienceMs: number): Promise<void> {
    await settlesWithin(Promise.allSettled(this.#open), patienceMs);
    clearTimeout(this.#quiet);
    this.#abandon.abort();
    this.#run.budget.wakeWaiters();
    await Promise.allSettled(this.#open);
  }

  async #free({ request, client, provider }: Exchange): Promise<void> {
    using body = await this.#receive(request);
    while (this.#mustPause(client)) await this.#run.budget.changed();
    await relayFree(await provider.send(body.raw, this.#abandon.signal), client, provider.hideKeys);
  }

  async #paid(exchange: Exchange, format: Format): Promise<void> {
    const { client, provider } = exchange;
    const { quote, limit, squeezed, terms, anchor, answered, settle } = await this.#start(exchange, format);
    const response = await answered.catch((error) => {
      settle(error instanceof NoAnswer && error.delivered ? quote.estimate(limit) : undefined);
      throw error;
    });
    if ((response.statusCode ?? 0) >= 300) {
      settle(undefined);
      return relayFree(response, client, provider.hideKeys);
    }
    const answer: Answer = {};
    let withheld: Promise<void> | undefined;
    const whole = await relayPaid(response, client, (event) => {
      format.note(event, answer, terms);
      if (answer.cut && limit < quote.full) withheld ??= this.#endForCut(quote, limit, squeezed, client);
    });
    const { final, usage } = answer;
    if (anchor && final && usage && promptTokens(usage)) this.#anchors.add(terms.model, anchor, usage);
    settle(quote.chargeFor(answer, limit));
    // Closing the socket this way delivers what was written, and still shows the runtime that the answer broke.
    const finish = () => (whole ? client.end() : client.socket?.destroySoon());
    if (withheld) void withheld.then(finish);
    else finish();
  }

  /**
   * The run ends before its runtime sees the cut, which some runtimes take for success. If the limit was only this
   * call's share of the budget, the calls beside it still get theirs, however soon this one was answered.
   */
  async #endForCut(quote: Quote, limit: number, squeezed: boolean, client: ServerResponse): Promise<void> {
    const { budget } = this.#run;
    const shortfall = cutShort(quote, limit, squeezed, budget.funds);
    if (squeezed || this.#run.ending) return budget.stopShort(shortfall);
    client.cork();
    budget.deferStop(shortfall);
    this.#quiet ??= setTimeout(() => this.#open.size || budget.stopIfDeferred(), QUIET_MS).unref();
    while (!this.#run.ending && !this.#abandon.signal.aborted) await budget.changed();
    client.uncork();
  }

  /** Sends a call once its worst case is reserved. Nothing that it returns holds on to the body. */
  async #start({ request, client, provider }: Exchange, format: Format) {
    const { budget, log } = this.#run;
    const { signal } = this.#abandon;
    using received = await this.#receive(request);
    const body = parseRequest(received.raw);
    const call = format.read(body, provider.path);
    checkModel(this.#run.grant.agent.policy.models, provider.name, call.model);
    const terms = termsOf(call, tariffOf(call.model, provider.name, this.#prices()));
    const outline = this.#anchors.outlineOf(call, format);
    let counted: number | undefined;
    let askedCounter = false;

    for (;;) {
      if (this.#mustPause(client)) {
        await budget.changed();
        continue;
      }
      const bound = this.#anchors.bound(call.model, outline);
      const tokens = Math.min(bound.tokens, counted ?? UNCOUNTED);
      const quote = tokens === UNCOUNTED ? undefined : new Quote(terms, tokens);
      const admission = quote && admit(quote, budget.funds);
      const tight = admission?.verdict === 'refuse' || (admission?.verdict === 'send' && admission.squeezed);
      if (!askedCounter && (!quote || (tight && tokens - bound.counted > WORTH_COUNTING))) {
        askedCounter = true;
        counted = withCounterMargin(await provider.count(call.counter?.(), signal));
      } else if (!quote || !admission) {
        unbounded('a file, a recording or stored content, which the provider did not count');
      } else if (admission.verdict === 'wait') {
        await budget.changed();
      } else if (admission.verdict === 'refuse') {
        const shortfall = refused(quote, budget.funds);
        budget.stopShort(shortfall);
        throw new Refusal(402, shortfall.error);
      } else {
        const { limit, squeezed } = admission;
        const changes = call.changes(limit === call.asked ? undefined : limit);
        const raw = withFields(received.raw, body, changes);
        const settle = this.#reserve(quote, limit);
        if (limit < (call.asked ?? 0))
          log.write('system', `The budget limits this answer to ${limit} tokens.`);
        const anchor = call.repeatable ? outline : undefined;
        return { quote, limit, squeezed, terms, anchor, settle, answered: provider.send(raw, signal) };
      }
    }
  }

  /** Holds a call's worst case, on disk too, and returns the way to book its cost in its place. */
  #reserve(quote: Quote, limit: number): (charge: Charge | undefined) => void {
    const { budget, grant } = this.#run;
    const { runId, taskId, fencingToken } = grant;
    const id = newId();
    const lease = { runId, taskId, fencingToken, at: Date.now() };
    const forget = recordOpenCall(this.#journal, {
      ...lease,
      type: 'cost',
      id,
      charge: quote.estimate(limit),
    });
    const release = budget.reserve(quote.worstCase(limit));
    return (charge) => {
      if (charge) budget.chargeCall(id, charge);
      release();
      forget();
    };
  }

  /** Whether a call must wait. It throws if the call may never be sent. */
  #mustPause(client: ServerResponse): boolean {
    if (!this.#run.mayCallModels || this.#abandon.signal.aborted)
      throw new Refusal(403, 'This run has ended, so it gets no further model call.');
    if (client.destroyed) throw new Refusal(400, 'The runtime hung up before its call was sent.');
    return this.#run.frozen || this.#run.budget.paused;
  }

  /** Reads a body, which counts towards the run's limit until it is disposed of. */
  async #receive(request: IncomingMessage): Promise<{ raw: Buffer } & Disposable> {
    let bytes = 0;
    const release = () => {
      this.#waitingBytes -= bytes;
    };
    const stop = addAbortListener(this.#abandon.signal, () => request.destroy());
    try {
      const raw = await readBody(request, (more) => {
        bytes += more;
        this.#waitingBytes += more;
        if (this.#waitingBytes > LIMITS.modelWaitingBytes)
          throw new Refusal(
            503,
            `The requests that wait are over the limit of ${LIMITS.modelWaitingBytes} bytes.`,
          );
      });
      return { raw, [Symbol.dispose]: release };
    } catch (error) {
      release();
      throw error;
    } finally {
      stop[Symbol.dispose]();
    }
  }
}
