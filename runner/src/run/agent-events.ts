import type { Charge } from '@company-agents/shared/contract/costs';
import { messageOf } from '@company-agents/shared/errors';
import { truncate } from '@company-agents/shared/text';
import { isTotalOnly, unknownFieldsOf } from '../adapters/pricing/charges.ts';
import type { Event } from '../adapters/sdk/events.ts';
import type { CommentInbox } from './comment-inbox.ts';
import type { RunHandle } from './handle.ts';
import type { Spending } from './spending.ts';
import type { ToolRegistry } from './tool-registry.ts';

/** The stdio events that are shorthand for a tool call, so that both forms behave the same. */
const TOOL_BY_EVENT = {
  progress: 'report_progress',
  comment: 'post_comment',
  complete: 'mark_complete',
  failed: 'mark_failed',
} as const;

/** What an agent's events act on. */
interface Listener extends Pick<RunHandle, 'awaited' | 'end' | 'ending' | 'log' | 'warn'> {
  tools: ToolRegistry;
  inbox: CommentInbox;
  budget: Spending;
  price(cost: unknown): Charge[];
  notify(result: ToolResult): void;
  rateLimited(resetsAt: number | undefined): void;
}

/** Acts on one event from a run's adapter. */
export function handleEvent(run: Listener, { cost: reported, implied, ...event }: Event): void {
  // A total only summarises costs that are booked already, so it is not charged again.
  const isSummary = event.type === 'complete' && isTotalOnly(reported);
  const cost = isSummary ? undefined : reported;
  // An agent that delegates work and then exits is treated as waiting for it.
  const justStopped = event.type === 'complete' || (event.type === 'fault' && event.outcome === 'crash');
  if (implied && justStopped && run.awaited.size) run.end({ outcome: 'waiting' }, 'finish');

  const isVerdict = event.type === 'complete' || event.type === 'failed';
  // A verdict comes before its cost, so that the last call's price cannot undo finished work.
  if (!isVerdict) charge(run, cost, event.type === 'cost' && event.finishing === true);

  switch (event.type) {
    case 'progress':
    case 'comment':
    case 'complete':
    case 'failed':
      if (!run.ending) void callForEvent(run, isSummary ? { ...event, cost: reported } : event);
      break;
    case 'tool_call':
      run.inbox.listening = true;
      if (!run.ending) void answerToolCall(run, event);
      break;
    case 'tool_use':
      run.tools.record(event.tool, event.args, event.result, event.ok);
      break;
    case 'message':
      run.log.write('agent', event.text);
      break;
    case 'fault':
      // The cooldown must reach the offer before the run is reported, or the task would come straight back.
      if (event.outcome === 'rate_limited' && !run.ending) run.rateLimited(event.resetsAt);
      run.end({ outcome: event.outcome, error: event.message }, 'stop');
      break;
    case 'cost':
      break;
    default:
      event satisfies never;
  }
  if (isVerdict) charge(run, cost, true);
}

function charge(run: Listener, cost: unknown, finishing: boolean): void {
  if (cost === undefined || cost === null) return;
  try {
    run.budget.charge(run.price(cost), finishing);
    const unknown = truncate(unknownFieldsOf(cost).join(', '), 200);
    if (unknown) run.warn(`A cost has fields that are not known, and were not booked: ${unknown}`);
  } catch (error) {
    run.warn(`A cost was refused and not booked. ${messageOf(error)}`);
  }
}

async function callForEvent(
  run: Listener,
  { type, ...args }: Event & { type: keyof typeof TOOL_BY_EVENT },
): Promise<void> {
  try {
    await run.tools.invoke(TOOL_BY_EVENT[type], args);
  } catch (error) {
    const message = `A ${type} event was refused. ${messageOf(error)}`;
    // An event gets no reply, so an agent whose verdict is refused would otherwise wait forever.
    if (type === 'complete' || type === 'failed') run.end({ outcome: 'failed', error: message }, 'stop');
    else run.warn(message);
  }
}

async function answerToolCall(
  run: Listener,
  { id, tool, args }: Event & { type: 'tool_call' },
): Promise<void> {
  const answer = await run.tools.call(truncate(tool, 200), args ?? {});
  run.notify({ type: 'tool_result', id, ...answer });
}
