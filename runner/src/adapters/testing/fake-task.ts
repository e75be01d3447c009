import type { RunAgent, Variables } from '../sdk/adapter.ts';
import type { Cost, Event, Fault } from '../sdk/events.ts';

export interface FakeTask {
  /**
   * What a stand-in for the runtime says: lines of stdout, or the data of server-sent events.
   * Without it, the real program or endpoint is used.
   */
  scriptedOutput?: string[];
  /** What the stand-in program exits with. Defaults to 0. */
  exitCode?: number;
  /** The stand-in stays up after its last line, and is killed as it would be for a spent budget. */
  kill?: boolean;
  prompt?: string;
  agent?: Partial<RunAgent>;
  /** The runner's variables, as `ctx.env`. Defaults to this process's. */
  env?: Variables;
  /** Extra tools, or overrides of the usual ones. One that throws gives a failed result. */
  tools?: Record<string, (args: unknown) => unknown>;
  /** Defaults to 30 s. */
  timeoutMs?: number;
}

export interface FakeTaskResult {
  status: 'complete' | 'failed' | 'timeout' | 'kill' | Fault['outcome'];
  output?: unknown;
  error?: string;
  events: Event[];
  /** Calls to the runner's tools, whether by event or over MCP. */
  toolCalls: { tool: string; args: unknown }[];
  toolCallCount: number;
  /** Every cost, each checked as the ledger would check it. */
  costs: Cost[];
  /** What the adapter asked to spawn. */
  command?: { bin: string; args: string[]; env: Record<string, string>; cwd: string };
  /** What the stand-in was sent: lines of stdin, or the bodies of requests. */
  received: string[];
  log: { stream: string; text: string }[];
}
