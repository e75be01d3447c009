// The package's `company-agents/sdk` export. It is public API: add to it, but never remove.
import type * as events from './events.ts';

export type { Abilities, Exit, RunAgent, RunContext } from './adapter.ts';
export { Conversation } from './conversation.ts';
export type { BudgetView, Cost, Event, Fault, Notice, Progress, ToolResult } from './events.ts';
export { HttpAdapter } from './http-adapter.ts';
export type { HttpRequest } from './http-request.ts';
export { type Launch, ProcessAdapter } from './process-adapter.ts';
export type { Events } from './reading-adapter.ts';
export { type Refusal, refusalFault } from './refusals.ts';

// Global, so that an adapter can name these two types without importing them.
declare global {
  type Cost = events.Cost;
  type ToolResult = events.ToolResult;
}
