import type { Progress } from '@company-agents/shared/contract/runs';
import type { Cost } from '../../money/charges.ts';
import type { BudgetView } from '../../money/meter.ts';

export type { Cost };

/** What an adapter reports. The first five are the stdio protocol's own. */
export type Event = { cost?: Cost } & (
  | ({ type: 'progress' } & Progress)
  | { type: 'tool_call'; id: string | number; tool: string; args?: unknown }
  | { type: 'comment'; text: string; mentions?: string[] }
  // biome-ignore lint/suspicious/noExplicitAny: only the adapter that made an output knows its shape
  | { type: 'complete'; output?: any }
  | { type: 'failed'; reason?: string; details?: unknown }
  /** A cost alone. `finishing` says that the call paid for is the one that ends the task. */
  | { type: 'cost'; finishing?: boolean }
  /** A line for the readable transcript. */
  | { type: 'message'; text: string }
  /** A tool of the runtime's own, once it has run. It is audited and counts towards the loop budget. */
  | { type: 'tool_use'; tool: string; args: unknown; result: unknown; ok: boolean }
  /** The run cannot go on, for a reason that is not the agent's own verdict. */
  | { type: 'fault'; outcome: 'crash' | 'auth' | 'setup'; message: string }
);

export type ToolResult = { type: 'tool_result'; id: string | number } & (
  | { ok: true; value: unknown }
  | { ok: false; error: string }
);

/** What the runner tells a running agent, besides tool results. */
export type Notice =
  | ({ type: 'budget_update' } & BudgetView)
  | { type: 'shutdown'; reason: string }
  /** Something the agent sent was refused, or needs its attention. */
  | { type: 'warning'; message: string };
