// These types are published, so they are spelt out here and import nothing from the private packages.
import { DEFAULT_TIMEOUT_SEC } from '../../config/defaults.ts';
import type { Child, Command, OnLine } from '../../host/processes/child.ts';
import type { Event, Notice, ToolResult } from './events.ts';

export type Variables = Record<string, string | undefined>;

/** What an adapter supports. Hiring shows it, and refuses a policy that needs more. */
export interface Abilities {
  /** When cost is known: call by call, only once the run is over, or never. */
  usage: 'live' | 'end' | 'none';
  /** It can hold a tool call until a person approves it. */
  holds: boolean;
  /** A paused run resumes its conversation. */
  resumes: boolean;
  /** The model provider, where the runtime has only one. A rate limit puts it in cooldown. */
  provider?: string;
}

export interface RunAgent {
  id: string;
  name: string;
  slug: string;
  role: string;
  title: string;
  instructions: string;
  model: string | null;
  adapterType: string;
  /** A colleague or an imported package may have written it: never take a command or a variable from it. */
  adapterConfig: Record<string, unknown>;
  policy: { approvals: string[]; allowTools: string[] | null; denyTools: string[] };
}

/** How a metered run reaches its model providers. */
export interface MeterAccess {
  /** Stands in for every API key, until the run ends. */
  token: string;
  /** The base URL for each provider, by name. */
  urls: Record<string, string>;
  /** The same as variables, which `spawn` adds. */
  env: Record<string, string>;
}

/** What an adapter knows about its run. It holds no key: the lease token is its only credential. */
export interface RunContext {
  companyId: string;
  taskId: string;
  runId: string;
  fencingToken: number;
  leaseToken: string;
  mcpUrl: string;
  /** The gateway's REST API, which takes the lease token too. */
  apiUrl: string;
  workspacePath: string;
  /** A folder in the workspace for the adapter's own files. It is not part of the work. */
  scratchPath: string;
  /** Holds a folder with a `SKILL.md` for each of the agent's skills. It is absent if there are none. */
  skillsPath: string;
  agent: RunAgent;
  /** Set when the workspace is a clone. `agentSettings` says that its hooks and settings for agent CLIs may take effect. */
  repository?: {
    agentSettings: boolean;
    /** @internal The committed files that match any of these globs. */
    trackedFiles?(globs: string[]): Promise<string[]>;
  };
  /** Set when its policy holds actions: the tools that they name, and how long a call may wait for a person. */
  holds?: { tools: string[]; timeoutSec: number };
  /** Who the agent is and how to work here: for a system prompt. */
  instructions: string;
  /** The task: for the first message. */
  prompt: string;
  /** The runner's own variables. A child gets only those that the adapter passes on. */
  env: Variables;
  /** The values of the `{{secrets.NAME}}` that its configuration names, and of no others. */
  secrets?: Record<string, string>;
  /** Set when its model calls go through the meter, which then books them in place of the adapter. */
  meter?: MeterAccess;
}

/** What the runner does for an adapter. */
export interface AdapterHost {
  emit(event: Event): void;
  log(stream: 'system' | 'agent' | 'tool' | 'stdout' | 'stderr', text: string): void;
  /** Keeps a value out of the logs and out of everything that is reported. */
  addSecret(value: string): void;
  /** A promise to await before emitting more, while the control plane is behind. */
  backpressure(): Promise<unknown> | undefined;
  /** @internal */
  spawn(command: Command, graceMs: number, onLine: OnLine): Promise<Child>;
  /** @internal The test harness puts a stand-in where an endpoint would be. */
  reroute?(url: URL): URL;
}

/**
 * `finish`: the agent gave its verdict and may exit by itself. `stop`: it is asked to stop, then forced.
 * `kill`: it is killed at once.
 */
export type StopMode = 'finish' | 'stop' | 'kill';

export interface Exit {
  code: number | null;
  signal: string | null;
}

/** A started agent. */
export interface Session {
  /** Settles when the agent has ended by itself. */
  readonly ended: Promise<unknown>;
  deliver(message: ToolResult | Notice): void;
  freeze(): void;
  thaw(): void;
  /** Stops whatever is still running. A later call with a harsher mode overrides an earlier one. */
  stop(mode: StopMode, reason: string): Promise<void>;
}

export const DEFAULT_ABILITIES: Abilities = { usage: 'live', holds: false, resumes: false };

/** Drives one runtime. The runner makes a new instance for every run, so fields may hold a run's state. */
export abstract class Adapter {
  abstract readonly name: string;
  abstract readonly kind: 'process' | 'http';
  /** The longest that a run may take; 0 is no limit. It is read once `start` has returned. */
  timeoutSec = DEFAULT_TIMEOUT_SEC;
  /** These two are read from an adapter that is loaded as a module, for `adapter list` and hiring. */
  abilities = DEFAULT_ABILITIES;
  prerequisites: string[] = [];

  abstract start(ctx: RunContext, host: AdapterHost): Promise<Session>;
}
