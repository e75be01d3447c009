import { MCP_NAME, VERDICT_TOOL } from '../clis/agent-cli.ts';
import { CLAUDE_CODE } from '../clis/runtimes.ts';
import type { Cost, Event } from '../sdk/events.ts';
import { refusalFault } from '../sdk/refusals.ts';
import { type ApiUsage, type ModelUsage, UsageCounter } from './usage.ts';

const OUR_TOOL = `mcp__${MCP_NAME}__`;

/** A rate limit that resets this soon is waited out without ending the run. */
const SHORT_WAIT_MS = 5000;

interface Block {
  type: string;
  text?: string;
  id?: string;
  name?: string;
  input?: unknown;
  tool_use_id?: string;
  content?: unknown;
  is_error?: boolean;
}

interface Message {
  id: string;
  model: string;
  content: Block[] | string;
  usage?: ApiUsage;
}

/** The parts of `--output-format stream-json` that matter here. */
export type StreamLine =
  | {
      type: 'system';
      subtype: string;
      mcp_servers?: { name: string; status: string }[];
      attempt?: number;
      error_status?: number;
      retry_delay_ms?: number;
      session_id?: string;
    }
  | { type: 'rate_limit_event'; rate_limit_info?: { status?: string; resetsAt?: number } }
  | {
      type: 'stream_event';
      api_message_id?: string;
      event: { type: string; message?: Message; usage?: ApiUsage };
    }
  | { type: 'assistant' | 'user'; message: Message; tool_use_result?: { searchCount?: number } }
  | {
      type: 'result';
      is_error: boolean;
      subtype: string;
      result?: string;
      api_error_status?: number | null;
      modelUsage?: Record<string, ModelUsage>;
      model_usage_since_last_result?: Record<string, ModelUsage>;
    };

type Of<Type extends StreamLine['type']> = StreamLine & { type: Type };

const asEvents = (costs: Cost[], finishing = false): Event[] =>
  costs.map((cost) => ({ type: 'cost', cost, finishing }));

/** Turns Claude Code's output into events. */
export class ClaudeStream {
  readonly #usage = new UsageCounter();
  readonly #toolCalls = new Map<string, Block>();
  readonly #finishingCalls = new Set<string>();
  #latestCall = '';
  /** What the last result said. It counts only if the agent gave no verdict through its tools. */
  verdict: Event | undefined;
  sessionId: string | undefined;
  /** When a subscription's usage limit resets. */
  #resetsAt: number | undefined;

  read(line: StreamLine): Event[] {
    switch (line.type) {
      case 'system':
        return this.#system(line);
      case 'stream_event':
        return this.#streamEvent(line);
      case 'assistant':
        return this.#assistant(line.message);
      case 'user':
        return [
          ...this.#toolResults(line.message),
          ...asEvents(this.#usage.searched(line.tool_use_result?.searchCount ?? 0)),
        ];
      case 'result':
        return this.#result(line);
      case 'rate_limit_event': {
        const { status, resetsAt } = line.rate_limit_info ?? {};
        this.#resetsAt = status === 'rejected' && resetsAt ? resetsAt * 1000 : undefined;
        return [];
      }
      default:
        return [];
    }
  }

  /** The cost of calls that were under way when the process ended. */
  end(): Event[] {
    return asEvents(this.#usage.unfinished());
  }

  #system(line: Of<'system'>): Event[] {
    const { subtype, mcp_servers } = line;
    if (subtype === 'init') this.sessionId = line.session_id;
    if (subtype === 'api_retry') return this.#retry(line);
    if (subtype === 'compact_boundary') {
      return [{ type: 'progress', summary: 'Claude Code compacted its context.', compacted: true }];
    }
    const status = mcp_servers?.find(({ name }) => name === MCP_NAME)?.status;
    // Fail now: without our tools it would continue and exit 0, unable to report.
    if (subtype === 'init' && status && status !== 'connected' && status !== 'pending') {
      return [
        {
          type: 'fault',
          outcome: 'crash',
          message: `Claude Code could not reach the MCP server (${status}).`,
        },
      ];
    }
    return [];
  }

  /** It would retry for minutes. Allow one retry, for a login refresh or a brief rate limit. */
  #retry({ attempt = 0, error_status: status, retry_delay_ms: delay = 0 }: Of<'system'>): Event[] {
    const told = delay > SHORT_WAIT_MS;
    if (attempt < 2 && !told) return [];
    const resetsAt = this.#resetsAt ?? (told ? Date.now() + delay : undefined);
    const fault = refusalFault(CLAUDE_CODE, { status, resetsAt });
    return fault ? [fault] : [];
  }

  #streamEvent({ event, api_message_id }: Of<'stream_event'>): Event[] {
    if (event.type === 'message_start' && event.message) {
      this.#latestCall = event.message.id;
      this.#usage.started(event.message.id, event.message.model, event.message.usage ?? {});
    }
    if (event.type !== 'message_delta') return [];
    const id = api_message_id ?? this.#latestCall;
    return asEvents(this.#usage.finished(id, event.usage), this.#finishingCalls.delete(id));
  }

  #assistant({ id, model, content, usage = {} }: Message): Event[] {
    const events: Event[] = [];
    for (const block of typeof content === 'string' ? [] : content) {
      if (block.type === 'text' && block.text) events.push({ type: 'message', text: block.text });
      if (block.type !== 'tool_use' || !block.id) continue;
      if (VERDICT_TOOL.test(block.name ?? '')) this.#finishingCalls.add(id);
      // Our own tools are counted and audited where they are served.
      if (!block.name?.startsWith(OUR_TOOL)) this.#toolCalls.set(block.id, block);
    }
    if (this.#usage.has(id) || model === '<synthetic>') return events;
    // A subagent's calls are not streamed. The final result corrects their placeholder output counts.
    this.#usage.started(id, model, usage);
    return [...events, ...asEvents(this.#usage.finished(id))];
  }

  #toolResults({ content }: Message): Event[] {
    return (typeof content === 'string' ? [] : content).flatMap(
      ({ tool_use_id = '', content: result, is_error }) => {
        const call = this.#toolCalls.get(tool_use_id);
        this.#toolCalls.delete(tool_use_id);
        return call
          ? [{ type: 'tool_use', tool: call.name ?? '', args: call.input, result, ok: !is_error }]
          : [];
      },
    );
  }

  #result(line: Of<'result'>): Event[] {
    // A failed run still says `subtype: "success"`, so only `is_error` is trusted.
    if (!line.is_error) this.verdict = { type: 'complete', output: line.result ?? '' };
    else
      this.verdict = refusalFault(CLAUDE_CODE, {
        status: line.api_error_status,
        message: line.result,
        resetsAt: this.#resetsAt,
      }) ?? {
        type: 'fault',
        outcome: 'crash',
        message: `Claude Code failed: ${line.result ?? line.subtype}`,
      };

    // After a resume, `modelUsage` includes the earlier runs.
    const sinceLast = line.model_usage_since_last_result;
    const costs = this.#usage.remainder(sinceLast ?? line.modelUsage ?? {});
    if (sinceLast) this.#usage.reset();
    return asEvents(costs, true);
  }
}
