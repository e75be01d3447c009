import { messageOf } from '@company-agents/shared/errors';
import { LIMITS } from '@company-agents/shared/limits';
import { truncate } from '@company-agents/shared/text';
import type { Endpoint } from '../../config/http-endpoint.ts';
import { readEvent } from '../json-lines/protocol.ts';
import type { RunContext } from '../sdk/adapter.ts';
import type { Event, Fault, Notice, ToolResult } from '../sdk/events.ts';
import { HttpAdapter } from '../sdk/http-adapter.ts';
import type { Events } from '../sdk/reading-adapter.ts';
import { mapStrings } from '../sdk/templates.ts';

/** An agent behind a URL: one that is woken by a webhook, or one that streams the stdio events back. */
export class EndpointAdapter extends HttpAdapter {
  readonly name: string;
  readonly #endpoint: Endpoint;
  #headers: Record<string, string> = {};
  #answer = '';

  constructor(name: string, endpoint: Endpoint) {
    super();
    this.name = name;
    this.#endpoint = endpoint;
    this.timeoutSec = endpoint.timeoutSec;
    this.awaitsCallback = endpoint.protocol === 'callback';
  }

  launch(ctx: RunContext): Promise<void> {
    const { url, method, headers, protocol, timeoutMs } = this.#endpoint;
    this.#headers = mapStrings(headers, (value) => this.expand(value));
    return this.connect({
      url: this.expand(url),
      method,
      headers: { ...(protocol === 'sse' && { accept: 'text/event-stream' }), ...this.#headers },
      body: method === 'GET' ? undefined : this.#payload(ctx),
      timeoutMs,
    });
  }

  onOutput(data: string): Event | null {
    try {
      const event = readEvent(data);
      if (event) return event;
    } catch (error) {
      if (this.#endpoint.protocol === 'sse') {
        this.host.log('system', messageOf(error));
        this.onNotice({ type: 'warning', message: messageOf(error) });
      }
    }
    this.#answer = data;
    return data ? { type: 'message', text: data } : null;
  }

  override onToolResult(result: ToolResult): void {
    this.#reply(result);
  }

  override onNotice(notice: Notice): void {
    this.#reply(notice);
  }

  override onClose(ctx: RunContext): Events {
    if (this.#endpoint.protocol === 'sse') return super.onClose(ctx);
    return { type: 'complete', output: truncate(this.#answer.trim(), LIMITS.textChars / 2) };
  }

  override onRefusal(status: number, retryAfter: string | undefined): Fault {
    const fault = super.onRefusal(status, retryAfter);
    // Every `http` agent has its own endpoint, so one's rate limit must not put them all in cooldown.
    return this.name === 'http' && fault.outcome === 'rate_limited' ? { ...fault, outcome: 'crash' } : fault;
  }

  #payload(ctx: RunContext): unknown {
    const { companyId, taskId, runId, fencingToken, agent, instructions, prompt } = ctx;
    const { payloadTemplate } = this.#endpoint;
    if (payloadTemplate)
      return mapStrings(payloadTemplate, (text) => this.expand(text, { prompt, instructions }));
    const { mcpUrl, apiUrl, leaseToken } = ctx;
    const run = { companyId, agentId: agent.id, taskId, runId, fencingToken, model: agent.model };
    // The lease token goes only to an agent that needs it.
    const access = this.awaitsCallback && { mcpUrl, apiUrl, leaseToken };
    return { type: 'start', version: 1, ...run, instructions, prompt, ...access };
  }

  #reply(message: ToolResult | Notice): void {
    const { url, replyUrl = url, protocol, timeoutMs } = this.#endpoint;
    if (protocol !== 'sse') return;
    const body = { ...message, runId: this.context.runId };
    this.send({ url: this.expand(replyUrl), headers: this.#headers, body, timeoutMs });
  }
}
