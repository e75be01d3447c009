import { HEADERS } from '@company-agents/shared/api/headers';
import type { Call } from '@company-agents/shared/api/routes';
import type { Charge } from '@company-agents/shared/contract/costs';
import type { Outcome } from '@company-agents/shared/contract/runs';
import type { StepCheckpoint } from '@company-agents/shared/contract/workflow-runs';
import { ApiError, isOutage, messageOf } from '@company-agents/shared/errors';
import { LIMITS } from '@company-agents/shared/limits';
import { truncate } from '@company-agents/shared/text';
import { newToken } from '@company-agents/shared/tokens';
import type { RunReport } from '@company-agents/shared/wire/events';
import type { Grant } from '@company-agents/shared/wire/grant';
import { chargesFor } from '../adapters/pricing/charges.ts';
import type { AdapterEntry } from '../adapters/registry.ts';
import type { Session, StopMode } from '../adapters/sdk/adapter.ts';
import type { Notice, ToolResult } from '../adapters/sdk/events.ts';
import { RunLog } from '../base/log-file.ts';
import { Redactor } from '../base/redactor.ts';
import { isDiskFull } from '../daemon/disk.ts';
import type { Machine } from '../daemon/machine.ts';
import type { Link } from '../link/link.ts';
import type { ActingAs } from '../link/plane.ts';
import { changedSince } from '../workspace/changes.ts';
import { workingFolderOf } from '../workspace/records.ts';
import { runFiles } from '../workspace/run-records.ts';
import { Workspace } from '../workspace/workspace.ts';
import { CommentInbox } from './comment-inbox.ts';
import { Countdown } from './countdown.ts';
import { keepOrRemove, saveRunWork } from './finish.ts';
import { launch } from './launch.ts';
import { LoopDetector } from './loop-detector.ts';
import { RunSetup } from './setup.ts';
import { Spending } from './spending.ts';
import { ToolRegistry } from './tool-registry.ts';

export interface Ending {
  outcome: Outcome;
  output?: unknown;
  error?: string;
  checkpoint?: StepCheckpoint;
}

/**
 * One run, from grant to report. However it ends, the same steps follow in the same order:
 * stop every process, save the work, report, and only then let the workspace go.
 */
export class Run {
  readonly machine: Machine;
  readonly link: Link;
  readonly grant: Grant;
  readonly adapter: AdapterEntry;
  readonly leaseToken = newToken('ca_lease');
  readonly files: ReturnType<typeof runFiles>;
  readonly workspace: Workspace;
  readonly secrets = new Redactor();
  readonly log: RunLog;
  readonly setup = new RunSetup();
  readonly tools = new ToolRegistry(this);
  readonly spending: Spending;
  readonly loop: LoopDetector;
  readonly inbox: CommentInbox;
  /** The subtasks and requests whose results the agent has yet to see. */
  readonly awaited = new Set<string>();
  readonly startedAt = Date.now();
  /** How it ends. The first word on that stands. */
  ending: Ending | undefined;
  frozen = false;
  /** The summary of its newest progress report. */
  lastSummary: string | undefined;
  readonly #decided = Promise.withResolvers<void>();
  readonly #saved = Promise.withResolvers<void>();
  #stopMode: StopMode = 'finish';
  #session: Session | undefined;
  #timeout: Countdown | undefined;
  #frozenLimit: NodeJS.Timeout | undefined;
  #reports = 0;
  #reportedBytes = 0;
  #reported = false;

  constructor(machine: Machine, link: Link, grant: Grant, adapter: AdapterEntry) {
    this.machine = machine;
    this.link = link;
    this.grant = grant;
    this.adapter = adapter;
    this.inbox = new CommentInbox(grant.comments);
    this.files = runFiles(machine.home, grant.runId);
    this.workspace = new Workspace(workingFolderOf(machine, grant), grant.agent);
    this.log = new RunLog(this.files.log, (text) =>
      this.secrets.text(text).replaceAll(this.leaseToken, '[lease token]'),
    );
    this.spending = new Spending(this);
    this.loop = new LoopDetector(grant.loopBudget, {
      workspaceChangedSince: (time) => changedSince(this.workspace.path, time),
      warn: (message) => this.warn(message),
      trip: (error) => this.end({ outcome: 'loop', error }, 'stop'),
    });
  }

  /** Headers that give a call this agent's rights and no more, for as long as the lease stands. */
  get actingAs(): ActingAs {
    return { [HEADERS.run]: `${this.grant.runId}.${this.grant.fencingToken}` };
  }

  /** Settles as soon as `ending` is set. */
  get decided(): Promise<void> {
    return this.#decided.promise;
  }

  /** Settles once its processes are gone and its work is saved. */
  get saved(): Promise<void> {
    return this.#saved.promise;
  }

  /** The API, as this agent, and without any secret that the runner knows. */
  get call(): Call {
    const call = this.machine.plane.callsIn(this.link.companyId, this.actingAs);
    return (name, input) => call(name, this.secrets.value(input));
  }

  /** `onReported` is called once the run needs its slot no more; clearing up comes after. */
  async execute(onReported: (ending: Ending) => void): Promise<void> {
    try {
      await this.#start();
    } catch (error) {
      // That is no fault of the task or its agent, so the task goes back to the queue.
      if (isDiskFull(error)) this.machine.disk.foundFull(error);
      this.end(
        isDiskFull(error) ? { outcome: 'released' } : { outcome: 'setup', error: messageOf(error) },
        'stop',
      );
    }
    await Promise.race([this.#decided.promise, this.#session?.ended ?? this.#decided.promise]);
    // A verdict's own answer goes out before the order to shut down.
    await new Promise(setImmediate);
    this.#timeout?.pause();
    await this.#attempt(() => this.#session?.stop(this.#stopMode, this.ending?.outcome ?? 'exited'));
    await this.#attempt(() => this.setup.resources.disposeAsync());

    this.end({ outcome: 'crash', error: 'The agent ended without a verdict.' }, 'stop');
    await this.tools.settled();
    const ending = await this.setup.conclude(this.ending as Ending);
    const whole = await saveRunWork(this);
    this.#saved.resolve();
    this.log.write('system', `Ended: ${ending.outcome}.${ending.error ? ` ${ending.error}` : ''}`);
    await this.#attempt(() =>
      this.report({ type: 'ended', ...ending, lastSeenCommentId: this.inbox.lastSeenId }).catch((error) =>
        // An ending that cannot be sealed must still end the lease. In an outage it is queued already.
        isOutage(error)
          ? Promise.reject(error)
          : this.report({ type: 'ended', outcome: 'crash', error: messageOf(error) }),
      ),
    );
    this.#reported = true;
    await this.#attempt(() => this.setup.afterReport.dispose());
    clearTimeout(this.#frozenLimit);
    this.log.close();
    onReported(ending);
    await keepOrRemove(this, ending, whole);
  }

  /** Decides how the run ends, unless that is decided. A harsher `mode` still takes effect. */
  end({ error, ...ending }: Ending, mode: StopMode): void {
    // Each line that a killed agent left in its pipe may ask again, and a kill reads the whole process table.
    if (mode === 'kill' && this.#stopMode === 'kill') return;
    const first = !this.ending;
    this.ending ??= { ...ending, error: error && truncate(error, LIMITS.textChars / 10) };
    if (first || mode === 'kill') this.#stopMode = mode;
    if (mode === 'kill' && !this.#reported)
      void this.#attempt(() => this.#session?.stop(mode, ending.outcome));
    else this.thaw();
    this.#decided.resolve();
  }

  /** Stops it from outside: its task was cancelled, its lease is lost, or the machine is stopping. */
  revoke(outcome: 'kill' | 'lease_expired' | 'released'): void {
    const finishing = this.ending !== undefined;
    // A frozen run holds no lease, and another may have its task by now, so it never gets to act again.
    this.end({ outcome }, this.frozen ? 'kill' : 'stop');
    if (finishing && !this.#reported) void this.#attempt(() => this.#session?.stop('stop', outcome));
  }

  freeze(): void {
    if (this.frozen || this.ending) return;
    this.frozen = true;
    this.#session?.freeze();
    for (const child of this.setup.companions.flatMap((list) => list())) child.freeze();
    this.#timeout?.pause();
    this.log.write('system', 'Frozen: its lease could not be renewed.');
    const limitMs = this.machine.config.current.maxFrozenSec * 1000;
    this.#frozenLimit = setTimeout(() => this.revoke('lease_expired'), limitMs).unref();
  }

  thaw(): void {
    if (!this.frozen) return;
    this.frozen = false;
    clearTimeout(this.#frozenLimit);
    this.#session?.thaw();
    for (const child of this.setup.companions.flatMap((list) => list())) child.thaw();
    // A timer that was started again for an ended run would keep the process from exiting.
    if (this.ending) return;
    this.#timeout?.resume();
    this.log.write('system', 'Resumed: its lease stands.');
  }

  /** Sends an event to the control plane, sealed and without any secret that the runner knows. */
  report(report: RunReport): Promise<void> {
    this.#reportedBytes += Buffer.byteLength(JSON.stringify(report));
    const tooMany = ++this.#reports > LIMITS.runEvents;
    if ((tooMany || this.#reportedBytes > LIMITS.runEventBytes) && report.type !== 'ended') {
      const limit = tooMany ? `${LIMITS.runEvents} events` : `${LIMITS.runEventBytes} bytes of events`;
      this.end({ outcome: 'failed', error: `The agent went over the limit of ${limit} in one run.` }, 'kill');
      if (report.type !== 'cost') return Promise.resolve();
    }
    if (report.type === 'progress') this.lastSummary = report.progress.summary;
    const { runId, taskId, fencingToken } = this.grant;
    return this.link.reporter.report({
      ...this.secrets.value(report),
      runId,
      taskId,
      fencingToken,
      at: Date.now(),
    });
  }

  price(cost: unknown): Charge[] {
    return chargesFor(cost, {
      overrides: this.machine.config.current.prices,
      costModel: this.adapter.costModel,
    });
  }

  notify(message: Notice | ToolResult): void {
    void this.#attempt(() => this.#session?.deliver(message));
  }

  warn(message: string): void {
    this.log.write('system', message);
    this.notify({ type: 'warning', message });
  }

  /** Refuses an agent's call once the run has ended. */
  checkLease(): void {
    if (this.ending) throw new ApiError('stale_lease', `This run has ended (${this.ending.outcome}).`);
  }

  /** For a file that is only a courtesy to the agent, which may have removed the folder it goes in. */
  tryWriting(write: (workspace: Workspace) => void): void {
    if (!this.ending) void this.#attempt(() => write(this.workspace));
  }

  async #start(): Promise<void> {
    const launched = await launch(this);
    if (!launched) return;
    const { session, timeoutSec } = launched;
    this.#session = session;
    const timedOut = () =>
      this.end({ outcome: 'timeout', error: `It ran past its limit of ${timeoutSec} s.` }, 'stop');
    if (timeoutSec) this.#timeout = new Countdown(timeoutSec * 1000, timedOut);
    if (!this.frozen) return;
    session.freeze();
    this.#timeout?.pause();
  }

  /** A step that fails must not keep the later ones from running. */
  async #attempt(step: () => unknown): Promise<void> {
    try {
      await step();
    } catch (error) {
      this.log.write('system', messageOf(error));
    }
  }
}
