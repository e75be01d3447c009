import type { Call } from '@company-agents/shared/api/routes';
import type { Charge } from '@company-agents/shared/contract/costs';
import type { ActionDefinition } from '@company-agents/shared/contract/held-actions';
import type { Outcome } from '@company-agents/shared/contract/runs';
import type { Decline, WorkSpec, WorkState } from '@company-agents/shared/contract/work';
import type { StepCheckpoint } from '@company-agents/shared/contract/workflow-runs';
import type { NextStage, RunReport } from '@company-agents/shared/wire/events';
import type { Grant } from '@company-agents/shared/wire/grant';
import type { AdapterHost, StopMode } from '../adapters/sdk/adapter.ts';
import type { Progress } from '../adapters/sdk/events.ts';
import type { LogFile } from '../base/log-file.ts';
import type { Redactor } from '../base/redactor.ts';
import type { ChangeListener } from '../link/changes.ts';
import type { RunRecord } from '../workspace/run-records.ts';
import type { Workspace } from '../workspace/workspace.ts';
import type { Amounts, BudgetView } from './envelope.ts';

export interface Ending {
  outcome: Outcome;
  output?: unknown;
  error?: string;
  checkpoint?: StepCheckpoint;
  /** For work on a repository. The `ended` event says what each means. */
  workState?: WorkState;
  next?: NextStage;
  declined?: Decline;
  portable?: boolean;
  baseMoved?: boolean;
  approved?: boolean;
  pullRequest?: 'open' | 'merged' | 'closed';
}

/** Looks after the files of a run. */
export interface WorkKeeper {
  /** Saves the work once the processes are gone, and may change the ending. It must not throw. */
  conclude(ending: Ending): Promise<Ending>;
  /** Called before a checkpoint is reported, so that the files get no later than it. It must not throw. */
  snapshot?(): Promise<void>;
  /** Puts the files on the task's branch, and returns what a subtask needs to start from them. */
  share?(): Promise<WorkSpec>;
  /** What the run's record is to say of the work. */
  readonly saved: Pick<RunRecord, 'saved' | 'savedTree' | 'source'>;
}

/** A run as its equipment sees it: what a tool, a service or a step may do while the run lasts. */
export interface RunHandle {
  readonly companyId: string;
  readonly grant: Grant;
  readonly workspace: Workspace;
  /** The API, with this agent's rights. Known secrets are removed from what is sent. */
  readonly call: Call;
  readonly log: Pick<LogFile, 'write'>;
  readonly secrets: Redactor;
  readonly budget: {
    view(): BudgetView;
    charge(charges: Charge[]): void;
    /** What is neither spent nor reserved. */
    readonly available: Amounts;
    reserve(amounts: Amounts): () => void;
  };
  /** The actions that need a person's approval. */
  readonly heldActions: readonly ActionDefinition[];
  /** The subtasks and requests whose results the agent has not seen yet. */
  readonly awaited: Set<string>;
  /** Aborts when the run's ending is decided. */
  readonly signal: AbortSignal;
  /** Aborts when it is stopped from outside, even after its agent's verdict. The reason is the outcome. */
  readonly revoked: AbortSignal;
  readonly work: WorkKeeper;
  readonly ending: Ending | undefined;
  /** True while its lease cannot be renewed and its processes are suspended. */
  readonly frozen: boolean;
  /** The summary of its newest progress report. */
  readonly lastSummary: string | undefined;
  /** The task as `read_task` gives it. Comments that came during the run count as read afterwards. */
  readTask(): object;
  /** Sends an event to the control plane, sealed and redacted. */
  report(report: RunReport): Promise<void>;
  /** Records progress that the agent itself reported, which also resets its loop budget. */
  checkpoint(progress: Progress): Promise<void>;
  /** Settles once the control plane has applied every event so far, or the link is down. */
  delivered(): Promise<void>;
  /** Listens to the company's changes. */
  watch(listener: ChangeListener): Disposable;
  /** Starts a supervised process, confined as the agent is. */
  spawn: AdapterHost['spawn'];
  /** Logs a warning and passes it to the agent. */
  warn(message: string): void;
  /** Throws if the run has ended. */
  checkLease(): void;
  /** Decides how the run ends. The first decision wins, but a harsher `mode` still takes effect. */
  end(ending: Ending, mode: StopMode): void;
}
