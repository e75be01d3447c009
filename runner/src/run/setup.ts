import type { ActionDefinition } from '@company-agents/shared/contract/held-actions';
import { equipThread } from '../equipment/comments/thread.ts';
import { equipEarlierWork } from '../equipment/earlier-work/equip.ts';
import { equipHeldActions } from '../equipment/held-actions/gate.ts';
import { equipIntegrations } from '../equipment/integrations/equip.ts';
import { equipMemory } from '../equipment/memory/equip.ts';
import { equipSandbox } from '../equipment/sandbox/equip.ts';
import { equipSecrets } from '../equipment/secrets/equip.ts';
import { equipServices } from '../equipment/services/equip.ts';
import { equipCoreSkill } from '../equipment/skills/core-skill.ts';
import { equipLibrary } from '../equipment/skills/equip.ts';
import { colleagueTools } from '../equipment/tools/colleagues.ts';
import { peopleTools } from '../equipment/tools/people.ts';
import { workTools } from '../equipment/tools/work.ts';
import type { Child, Command } from '../host/processes/child.ts';
import type { Ending, Run } from './run.ts';
import type { Tool } from './tool.ts';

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
