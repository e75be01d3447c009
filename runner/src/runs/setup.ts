import type { ActionDefinition } from '@company-agents/shared/contract/held-actions';
import { equipThread } from '../comments/receive.ts';
import { equipHeldActions } from '../held-actions/gate.ts';
import { equipIntegrations } from '../integrations/equip.ts';
import { equipMemory } from '../memory/equip.ts';
import type { Child, Command } from '../processes/child.ts';
import { equipSandbox } from '../sandbox/equip.ts';
import { equipSecrets } from '../secrets/equip.ts';
import { equipServices } from '../services/equip.ts';
import { equipLibrary } from '../skills/equip.ts';
import { colleagueTools } from '../tools/colleagues.ts';
import { peopleTools } from '../tools/people.ts';
import type { Tool } from '../tools/tool.ts';
import { workTools } from '../tools/work.ts';
import { equipCoreSkill } from './core-skill.ts';
import { equipEarlierWork } from './earlier-work.ts';
import type { Ending, Run } from './run.ts';

/** What a run is equipped with before its agent starts. */
export class RunSetup {
  readonly tools: Tool[] = [];
  /** Further sections of the system prompt, and of the first message. */
  readonly instructions: string[] = [];
  readonly prompt: string[] = [];
  memory = '';
  /** The secrets that its adapter's templates name. */
  secrets: Record<string, string> = {};
  /** What `clearCall` holds for a person's yes. */
  readonly heldActions: ActionDefinition[] = [];
  /** Applied in order to every command that the adapter spawns. */
  readonly wrappers: ((command: Command) => Command | Promise<Command>)[] = [];
  /** Lists the processes that work for the agent outside its own tree. They freeze and thaw with it. */
  readonly companions: (() => Child[])[] = [];
  /** Disposed of when the agent's processes are gone, before the work is saved. */
  readonly resources = new AsyncDisposableStack();
  /** Further fields of what `read_task` answers. */
  readonly facts: Record<string, unknown> = {};
  /** Takes the place of the adapter's limit. */
  timeoutSec: number | null = null;
  /** Has the last word on how the run ended, once its processes are gone. It must not throw. */
  conclude = async (ending: Ending): Promise<Ending> => ending;
  readonly afterReport = new DisposableStack();
}

/** Adds to `run.setup`, once the workspace exists. A `UserError` ends the run as `setup`, with its message. */
export type Equip = (run: Run) => void | Promise<void>;

/** Each runs in turn for every run, so each must be quick when it has nothing to do. */
export const EQUIPMENT: Equip[] = [
  (run) => void run.setup.tools.push(...workTools, ...colleagueTools, ...peopleTools),
  equipSandbox,
  equipSecrets,
  equipEarlierWork,
  equipCoreSkill,
  equipLibrary,
  equipThread,
  equipMemory,
  equipServices,
  equipIntegrations,
  // Keep this last: it holds the tools that the others add.
  equipHeldActions,
];
