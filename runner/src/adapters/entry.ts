import type { Planner } from './credentials/plan.ts';
import type { Abilities, Adapter } from './sdk/adapter.ts';

/** An adapter that this machine knows of. */
export interface AdapterEntry {
  name: string;
  source: 'built-in' | 'config';
  /**
   * Whether the machine accepts work for it. An adapter that the owner configured is offered even with
   * problems, so that a task fails with the cause instead of waiting unexplained.
   */
  offered: boolean;
  problems: string[];
  costModel?: string;
  abilities: Abilities;
  title?: string;
  prerequisites?: string[];
  defaultModel?: string;
  /** The agent CLI that it drives, where that was found. */
  program?: string;
  /** Finds the API keys that its runs would use. Without it, they are not metered. */
  plan?: Planner;
  /** Completes the entry, for one whose abilities and problems are known only once its code is loaded. */
  load?(): Promise<void>;
  create(adapterConfig?: unknown): Adapter | Promise<Adapter>;
}
