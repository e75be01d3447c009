import { setMaxListeners } from 'node:events';
import { HEADERS } from '@company-agents/shared/api/headers';
import type { Call } from '@company-agents/shared/api/routes';
import { isFinished } from '@company-agents/shared/contract/choices';
import { newId } from '@company-agents/shared/contract/common';
import type { Charge } from '@company-agents/shared/contract/costs';
import { ApiError, isOutage, messageOf } from '@company-agents/shared/errors';
import { LIMITS } from '@company-agents/shared/limits';
import { truncate } from '@company-agents/shared/text';
import { newToken } from '@company-agents/shared/tokens';
import type { RunReport } from '@company-agents/shared/wire/events';
import type { Grant } from '@company-agents/shared/wire/grant';
import type { AdapterEntry } from '../adapters/entry.ts';
import { checkPolicy } from '../adapters/policy.ts';
import { chargesFor } from '../adapters/pricing/charges.ts';
import type { Session, StopMode } from '../adapters/sdk/adapter.ts';
import { forgetResumedConversation } from '../adapters/sdk/conversation.ts';
import type { Notice, Progress, ToolResult } from '../adapters/sdk/events.ts';
import { isDiskFull, isLinkTrouble } from '../base/errors.ts';
import { LogFile } from '../base/log-file.ts';
import { Redactor } from '../base/redactor.ts';
import { settlesWithin, whenAborted } from '../base/wait.ts';
import { Child } from '../host/processes/child.ts';
import type { ChangeListener } from '../link/changes.ts';
import type { Link } from '../link/link.ts';
import type { ActingAs } from '../link/plane.ts';
import { changedSince } from '../workspace/changes.ts';
import type { RunRecord } from '../workspace/run-records.ts';
import { runFiles } from '../workspace/run-records.ts';
import { Workspace } from '../workspace/workspace.ts';
import { adapterContext } from './adapter-context.ts';
import { handleEvent } from './agent-events.ts';
import { brief, describeTask } from './briefing.ts';
import { CommentInbox } from './comment-inbox.ts';
import { Countdown } from './countdown.ts';
import { EventQuota } from './event-quota.ts';
import { Freezer } from './freezer.ts';
import type { Ending, RunHandle, WorkKeeper } from './handle.ts';
import type { RunHost } from './host.ts';
import { LoopDetector } from './loop-detector.ts';
import { sendOnceSettled } from './outlay.ts';
import { RunSetup } from './setup.ts';
import { Spending } from './spending.ts';
import { ToolRegistry } from './tool-registry.ts';

/**
 * One run, from grant to report. However it ends, the same steps follow in the same order:
 * stop every process, save the work, report, and only then let the workspace go.
 */
export class Run implements RunHandle {
  readonly companyId: string;
  readonly link: Link;
  readonly grant: Grant;
  readonly adapter: AdapterEntry;
  readonly leaseToken = newToken('ca_lease');
  readonly files: ReturnType<typeof runFiles>;
  readonly workspace: Workspace;
  readonly secrets = new Redactor();
  readonly log: LogFile;
  readonly setup = new RunSetup();
  readonly heldActions = this.setup.heldActions;
  readonly tools: ToolRegistry;
  readonly budget: Spending;
  readonly loop: LoopDetector;
  readonly inbox: CommentInbox;

  readonly awaited: Set<string>;
  readonly startedAt = Date.now();

  ending: Ending | undefined;
  lastSummary: string | undefined;
  readonly #host: RunHost;
  readonly #decided = new AbortController();
  readonly signal = this.#decided.signal;
  readonly #revoking = new AbortController();
  readonly revoked = this.#revoking.signal;
  readonly #saved = Promise.withResolvers<void>();
  #stopMode: StopMode = 'finish';
  #session: Session | undefined;
  readonly #freezer = new Freezer(() => this.setup.companions.flatMap((list) => list()));
  readonly #quota = new EventQuota();
  #reported = false;

  constructor(link: Link, grant: Grant, adapter: AdapterEntry, host: RunHost) {
    this.#host = host;
    // Every tool call that waits for a person listens to it.
    setMaxListeners(0, this.signal, this.revoked);
    this.companyId = link.companyId;
    this.link = link;
    this.grant = grant;
    this.adapter = adapter;
    this.awaited = new Set(
      [
        ...grant.subtasks.filter(({ status }) => !isFinished(status)),
        ...grant.requests.filter(({ decision }) => !decision),
      ].map(({ id }) => id),
    );
    this.inbox = new CommentInbox(grant.comments);
    this.files = runFiles(host.home, grant.runId);
    this.workspace = new Workspace(host.workspacePath);
    this.log = new LogFile(this.files.log, (text) =>
      this.secrets.text(text).replaceAll(this.leaseToken, '[lease token]'),
    );
    this.budget = new Spending(this);
    this.loop = new LoopDetector(grant.loopBudget, {
      workspaceChangedSince: (time) => changedSince(this.workspace, time),
      warn: (message) => this.warn(message),
      trip: (error) => this.end({ outcome: 'loop', error }, 'stop'),
    });
    this.tools = new ToolRegistry(this, this.setup.tools, this.loop);
  }

  /** Headers that give a call this agent's rights and no more, while the lease is valid. */
  get actingAs(): ActingAs {
    return { [HEADERS.run]: `${this.grant.runId}.${this.grant.fencingToken}` };
  }

  /** Settles once its processes are gone and its work is saved. */
  get saved(): Promise<void> {
    return this.#saved.promise;
  }

  /** An agent CLI makes one more model call after its verdict. */
  get mayCallModels(): boolean {
    return !this.revoked.aborted && this.#stopMode === 'finish';
  }

  get frozen(): boolean {
    return this.#freezer.frozen;
  }

  get work(): WorkKeeper {
    return this.setup.work;
  }

  get call(): Call {
    const call = this.#host.plane.callsIn(this.link.companyId, this.actingAs);
    return (name, input) =>
      sendOnceSettled(this, name, input as object, () => call(name, this.secrets.value(input)));
  }

  /** `onReported` is called once the run no longer needs its slot. Cleanup comes after. */
  async execute(onReported: (ending: Ending) => void): Promise<void> {
    try {
      await this.#start();
    } catch (error) {
      // A full disk or an outage is no fault of the task or its agent, so the task goes back to the queue.
      if (isDiskFull(error)) this.#host.onDiskFull(error);
      if (isLinkTrouble(error) && !this.ending) await this.#pauseForOutage(error);
      const passing = isDiskFull(error) || isLinkTrouble(error);
      this.end(passing ? { outcome: 'released' } : { outcome: 'setup', error: messageOf(error) }, 'stop');
    }
    if (this.#session) await Promise.race([whenAborted(this.signal), this.#session.ended]);
    // The reply to the agent's verdict is sent before the shutdown notice.
    await new Promise(setImmediate);
    this.#freezer.stopTimers();
    await this.#attempt(() => this.#session?.stop(this.#stopMode, this.ending?.outcome ?? 'exited'));
    await this.#attempt(() => this.setup.resources.disposeAsync());

    this.end({ outcome: 'crash', error: 'The agent ended without a verdict.' }, 'stop');
    await this.tools.settled();
    const ending = await this.work.conclude(this.ending as Ending);
    if (ending.outcome === 'crash')
      await this.#attempt(() => forgetResumedConversation(this.workspace.scratchPath, this.grant.taskId));

    this.#saved.resolve();
    this.log.write('system', `Ended: ${ending.outcome}.${ending.error ? ` ${ending.error}` : ''}`);
    await this.#attempt(() =>
      this.report({
        type: 'ended',
        ...ending,
        needs: this.budget.needs,
        lastSeenCommentId: this.inbox.lastSeenId,
      }).catch((error) =>
        // An ending that cannot be sealed must still end the lease. In an outage it is queued already.
        isOutage(error)
          ? Promise.reject(error)
          : this.report({ type: 'ended', outcome: 'crash', error: messageOf(error) }),
      ),
    );
    this.#reported = true;
    this.log.close();
    onReported(ending);
    await this.#clearUp(ending);
  }

  end({ error, ...ending }: Ending, mode: StopMode): void {
    // Kill only once: each line left in the agent's pipe may ask again, and a kill scans the process table.
    if (mode === 'kill' && this.#stopMode === 'kill') return;
    if (!this.revoked.aborted) this.budget.stopIfDeferred();
    const first = !this.ending;
    this.ending ??= { ...ending, error: error && truncate(error, LIMITS.textChars / 10) };
    if (first || mode === 'kill') this.#stopMode = mode;
    if (mode === 'kill' && !this.#reported)
      void this.#attempt(() => this.#session?.stop(mode, ending.outcome));
    else this.thaw();
    this.#decided.abort();
    this.budget.wakeWaiters();
  }

  /** Stops it from outside: its task was cancelled, its lease is lost, or the machine is stopping. */
  revoke(outcome: 'kill' | 'lease_expired' | 'released'): void {
    const finishing = this.ending !== undefined;
    this.#revoking.abort(outcome);
    // A frozen run never acts again: it holds no lease, and another run may have its task by now.
    this.end({ outcome }, this.frozen ? 'kill' : 'stop');
    if (finishing && !this.#reported) void this.#attempt(() => this.#session?.stop('stop', outcome));
  }

  freeze(): void {
    if (this.frozen || this.ending) return;
    this.#freezer.freeze(this.#host.config.current.maxFrozenSec * 1000, () => this.revoke('lease_expired'));
    this.log.write('system', 'Frozen: its lease could not be renewed.');
  }

  thaw(): void {
    if (!this.frozen) return;
    this.#freezer.thaw();
    this.budget.wakeWaiters();
    if (!this.ending) this.log.write('system', 'Resumed: its lease stands.');
  }

  report(report: RunReport): Promise<void> {
    const limit = this.#quota.add(report);
    if (limit && report.type !== 'ended') {
      this.end({ outcome: 'failed', error: `The agent went over the limit of ${limit} in one run.` }, 'kill');
      if (report.type !== 'cost') return Promise.resolve();
    }
    if (report.type === 'progress') this.lastSummary = report.progress.summary;
    const { runId, taskId, fencingToken, envelope } = this.grant;
    const event = { ...this.secrets.value(report), runId, taskId, fencingToken, at: Date.now() };
    return this.link.reporter.report(event, { envelope, watched: this.link.changes.watched });
  }

  async checkpoint(progress: Progress): Promise<void> {
    this.loop.progressed();
    this.tryWriting((workspace) => workspace.writeScratch('checkpoint.json', progress));
    this.lastSummary = progress.summary;
    if (this.work.snapshot) await this.work.snapshot();
    // A newer summary may have come while the files were being sent.
    const newest = this.lastSummary;
    const reported = this.report({ type: 'progress', id: newId(), progress });
    this.lastSummary = newest;
    await reported;
  }

  readTask(): object {
    this.inbox.takeUnseen();
    return describeTask(this);
  }

  delivered(): Promise<void> {
    return this.link.reporter.delivered();
  }

  watch(listener: ChangeListener): Disposable {
    return this.link.changes.subscribe(listener);
  }

  readonly spawn: RunHandle['spawn'] = async (command, graceMs, onLine) => {
    let wrapped = { ...command, env: { ...this.setup.env, ...command.env } };
    for (const wrap of this.setup.wrappers) wrapped = await wrap(wrapped);
    return Child.spawn(this.#host.supervisor, wrapped, graceMs, onLine);
  };

  rateLimited(resetsAt: number | undefined): void {
    this.#host.onRateLimited(resetsAt);
  }

  price(cost: unknown): Charge[] {
    const charges = chargesFor(cost, {
      overrides: this.#host.config.current.prices,
      costModel: this.adapter.costModel,
      summed: this.adapter.abilities.usage === 'end',
    });
    // The meter has booked the model calls already.
    return charges.filter(({ kind }) => kind !== 'model' || !this.setup.meter);
  }

  notify(message: Notice | ToolResult): void {
    void this.#attempt(() => this.#session?.deliver(message));
  }

  warn(message: string): void {
    this.log.write('system', message);
    this.notify({ type: 'warning', message });
  }

  checkLease(): void {
    if (this.ending) throw new ApiError('stale_lease', `This run has ended (${this.ending.outcome}).`);
  }

  /** Writes an optional file. A failure is not fatal: the agent may have removed its folder. */
  tryWriting(write: (workspace: Workspace) => void): void {
    if (!this.ending) void this.#attempt(() => write(this.workspace));
  }

  /** Opens the workspace, equips the run and starts its agent, unless the run is stopped before that. */
  async #start(): Promise<void> {
    const { grant, setup, leaseToken } = this;
    const { name } = this.adapter;
    const { gatewayUrl, openWorkspace, equipment } = this.#host;
    const by = grant.stage ? `for its ${grant.stage} stage` : `by ${grant.agent.slug} on adapter ${name}`;
    this.log.write('system', `Started ${by}, in ${this.workspace.path}`);
    this.#writeRecord();
    this.#host.meter.keepKeysFromCommands(this.adapter, setup, this);
    await openWorkspace(setup, this);
    if (this.ending) return;
    const adapter = await this.adapter.create(grant.agent.adapterConfig);
    checkPolicy(name, this.adapter.abilities, grant.agent.policy);
    await this.#host.meter.equip(this.adapter, this.#host.home.openCalls(this.companyId), setup, this);
    for (const equip of equipment) await equip(setup, this);
    if (this.ending) return;
    this.inbox.all.unshift(
      ...setup.thread.filter((each) => !this.inbox.all.some(({ id }) => id === each.id)),
    );
    const session = await adapter.start(
      { ...adapterContext(this, setup, { gatewayUrl, leaseToken }), ...brief(this) },
      {
        emit: (event) => handleEvent(this, event),
        log: (stream, text) => this.log.write(stream, text),
        addSecret: (value) => this.secrets.add(value),
        backpressure: () =>
          this.ending ? undefined : (this.loop.checking ?? this.link.reporter.backpressure()),
        spawn: this.spawn,
      },
    );
    this.#session = session;
    const timeoutSec = setup.timeoutSec ?? adapter.timeoutSec;
    const timedOut = () =>
      this.end({ outcome: 'timeout', error: `It ran past its limit of ${timeoutSec} s.` }, 'stop');
    this.#freezer.watch(session, timeoutSec ? new Countdown(timeoutSec * 1000, timedOut) : undefined);
  }

  /** Stopping the run cuts the pause short. */
  async #pauseForOutage(error: unknown): Promise<void> {
    const pauseMs = this.#host.outageBackoff.nextPauseMs();
    this.log.write(
      'system',
      `Set-up failed, so the task is handed back in ${pauseMs / 1000} s. ${messageOf(error)}`,
    );
    await settlesWithin(whenAborted(this.signal), pauseMs);
  }

  async #clearUp({ outcome }: Ending): Promise<void> {
    try {
      await using _ = this.setup.afterReport;
      this.#writeRecord({ ...this.work.saved, outcome, endedAt: Date.now() });
    } catch (error) {
      this.#host.notify('warn', `Could not clear up after run ${this.grant.runId}: ${messageOf(error)}`);
    }
  }

  #writeRecord(more: Partial<RunRecord> = {}): void {
    const {
      companyId,
      startedAt,
      grant: { taskId, keep, step, stage },
    } = this;
    const sharedWorkspaceId = step?.version && !stage ? step.workspaceId : undefined;
    const workspacePath = this.workspace.path;
    this.files.write({
      version: 1,
      companyId,
      taskId,
      workspacePath,
      sharedWorkspaceId,
      keep,
      startedAt,
      ...more,
    });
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
