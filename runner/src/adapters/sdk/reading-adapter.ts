import { messageOf } from '@company-agents/shared/errors';
import { Adapter, type AdapterHost, type RunContext } from './adapter.ts';
import type { Cost, Event, Notice, ToolResult } from './events.ts';
import { expand, templateVariables } from './templates.ts';

export type Events = Event | Event[] | null | undefined;

/** The four methods that describe a runtime, whether it is a local program or a remote session. */
export abstract class ReadingAdapter extends Adapter {
  protected host!: AdapterHost;
  protected context!: RunContext;

  /** Starts the runtime, with `this.spawn` or `this.connect`. */
  abstract launch(ctx: RunContext): Promise<unknown>;

  /** Reads one line of stdout, or one server-sent event's data. If it throws, that is logged and skipped. */
  abstract onOutput(line: string, ctx: RunContext): Events;

  /** Hands a tool's result back to the runtime. */
  onToolResult(_result: ToolResult, _ctx: RunContext): void {}

  /** What an event cost, for a runtime whose events do not carry a `cost` themselves. */
  extractCost(_event: Event): Cost | null {
    return null;
  }

  /** Hands the runtime a budget update, a comment, a warning or the order to shut down. */
  onNotice(_notice: Notice, _ctx: RunContext): void {}

  /** Fills in `{{variable}}` and `${ENV}`. */
  protected expand(template: string, more: Record<string, string> = {}): string {
    const variables = { ...templateVariables(this.context), ...more };
    return expand(template, variables, this.context.env, (value) => this.host.addSecret(value));
  }

  /** @internal */
  protected deliver(message: ToolResult | Notice): void {
    if (message.type === 'tool_result') this.onToolResult(message, this.context);
    else this.onNotice(message, this.context);
  }

  /** @internal */
  protected emitFrom(translate: () => Events): void {
    try {
      for (const event of [translate() ?? []].flat()) this.host.emit({ ...event, cost: this.#costOf(event) });
    } catch (error) {
      this.host.log(
        'system',
        `Skipped output that adapter "${this.name}" could not read: ${messageOf(error)}`,
      );
    }
  }

  /** An unreadable cost must not cause the verdict to be lost. */
  #costOf(event: Event): Cost | undefined {
    try {
      return this.extractCost(event) ?? event.cost;
    } catch (error) {
      this.host.log('system', `Adapter "${this.name}" could not read a cost: ${messageOf(error)}`);
      return event.cost;
    }
  }
}
