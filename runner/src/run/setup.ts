import type { ActionDefinition } from '@company-agents/shared/contract/held-actions';
import type { Grant } from '@company-agents/shared/wire/grant';
import type { MeterAccess, RunContext } from '../adapters/sdk/adapter.ts';
import type { Child, Command } from '../host/processes/child.ts';
import type { Environment } from '../host/processes/environment.ts';
import type { SandboxTool } from '../host/sandbox/detect.ts';
import type { Access } from '../host/sandbox/rules.ts';
import type { RunHandle, WorkKeeper } from './handle.ts';
import type { Tool } from './tool.ts';

/** A run as its equipment sees it before the agent starts: all that can be added to it. */
export class RunSetup {
  readonly tools: Tool[] = [];
  /** Further sections of the system prompt, and of the first message. */
  readonly instructions: string[] = [];
  readonly prompt: string[] = [];
  /** Comments from elsewhere, shown before the task's own. */
  readonly thread: Grant['comments'] = [];
  memory = '';
  /** The secrets that its adapter's templates name. */
  secrets: Record<string, string> = {};
  /** Set for a metered run. */
  meter: MeterAccess | undefined;
  /** The runner's own servers, besides the gateway, that the run must be able to reach. */
  readonly loopbackUrls: string[] = [];
  /** The actions that `clearCall` holds for a person's approval. */
  readonly heldActions: ActionDefinition[] = [];
  /** Applied in order to every command that the adapter spawns. */
  readonly wrappers: ((command: Command) => Command | Promise<Command>)[] = [];
  /** Lists the processes that work for the agent outside its own tree. They freeze and thaw with it. */
  readonly companions: (() => Child[])[] = [];
  /** Disposed of when the agent's processes are gone, before the work is saved. */
  readonly resources = new AsyncDisposableStack();
  /** Extra fields in the result of `read_task`. */
  readonly facts: Record<string, unknown> = {};
  /** Brings a new comment's files into the workspace, and says where they are. */
  readonly fetchAttachments = Promise.withResolvers<(ids: string[]) => Promise<string>>();
  /** Overrides the adapter's limit. */
  timeoutSec: number | null = null;
  /** The sandbox that its processes are in, if any. */
  sandbox = async (): Promise<SandboxTool | undefined> => undefined;
  /** What that sandbox opens and hides, besides the workspace. */
  readonly access: Access = { readable: [], writable: [], hidden: [] };
  /** Variables for every process of the run. */
  readonly env: Environment = {};
  /** Set for work on a repository. */
  repository: RunContext['repository'];
  work: WorkKeeper = { conclude: async (ending) => ending, saved: {} };
  /** Disposed of last, once the ending has been reported. */
  readonly afterReport = new AsyncDisposableStack();
}

/** Adds to a run before its agent starts. A `UserError` ends the run as `setup`, with its message. */
export type Equip = (setup: RunSetup, run: RunHandle) => void | Promise<void>;
