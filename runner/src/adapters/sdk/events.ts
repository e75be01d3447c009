/** What was spent since the last report. The four kinds of token never overlap. */
export interface Cost {
  model?: string;
  provider?: string;
  /** Fresh input only. */
  inputTokens?: number;
  cacheReadTokens?: number;
  cacheWriteTokens?: number;
  outputTokens?: number;
  /** Tokens of no stated kind. They count as input. */
  tokens?: number;
  /** The part of `cacheWriteTokens` that was written for an hour. */
  cacheWrite1hTokens?: number;
  webSearches?: number;
  /** The tokens are the sum of several model calls, so no long-context rate applies. */
  summed?: boolean;
  /** The price, where it is known. Tokens beside it are recorded but not priced again. */
  usd?: number;
  extras?: { label?: string; usd: number }[];
  notes?: string;
}

export interface Progress {
  summary: string;
  beliefs?: unknown[];
  attempted?: unknown[];
  /** The runtime compacted its context at this point. */
  compacted?: boolean;
}

/** The run cannot go on, for a reason that is not the agent's own verdict. */
export interface Fault {
  type: 'fault';
  outcome: 'crash' | 'auth' | 'setup' | 'rate_limited';
  message: string;
  /** When a rate limit resets, in milliseconds since 1970. */
  resetsAt?: number;
}

/** The run's envelope. A null token count means that tokens are not capped. */
export interface BudgetView {
  tokens: number | null;
  usd: number;
  remaining: { tokens: number | null; usd: number };
  spent: { tokens: number; usd: number };
  breach: 'none' | 'soft' | 'hard' | 'catastrophic';
}

/** What an adapter reports. The first five are the stdio protocol's own. */
export type Event = {
  cost?: Cost;
  /** Inferred from the program's clean exit, not stated by the agent. */
  implied?: boolean;
} & (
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
  | Fault
);

export type ToolResult = { type: 'tool_result'; id: string | number } & (
  | { ok: true; value: unknown }
  | { ok: false; error: string }
);

/** What the runner tells a running agent, besides tool results. */
export type Notice =
  | ({ type: 'budget_update' } & BudgetView)
  | { type: 'comment'; id: string; author: { type: string; id: string | null }; text: string }
  | { type: 'shutdown'; reason: string }
  /** Something the agent sent was refused, or needs its attention. */
  | { type: 'warning'; message: string };
