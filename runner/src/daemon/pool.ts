import { acceptanceFor, objection } from '@company-agents/shared/contract/acceptance';
import { providerOf } from '@company-agents/shared/contract/adapters';
import { id } from '@company-agents/shared/contract/common';
import type { Offer } from '@company-agents/shared/contract/runners';
import type { Outcome } from '@company-agents/shared/contract/runs';
import { needsTrust } from '@company-agents/shared/contract/trust';
import { ApiError, isOutage, messageOf } from '@company-agents/shared/errors';
import { openFields } from '@company-agents/shared/sealing/fields';
import type { Wire } from '@company-agents/shared/sealing/mark';
import { hashToken } from '@company-agents/shared/tokens';
import { VERSION } from '@company-agents/shared/version';
import type { PlaneFrame } from '@company-agents/shared/wire/frames';
import type { Grant } from '@company-agents/shared/wire/grant';
import { grant as grantSchema } from '@company-agents/shared/wire/grant';
import { z } from 'zod';
import type { ProviderCooldowns } from '../adapters/cooldowns.ts';
import type { AdapterEntry } from '../adapters/entry.ts';
import { offeredAdapters } from '../adapters/registry.ts';
import type { Notify } from '../base/notices.ts';
import type { Home } from '../base/paths.ts';
import type { LiveConfig } from '../config/live.ts';
import type { Forges } from '../forge/forges.ts';
import type { Link, LinkClient } from '../link/link.ts';
import { OutageBackoff } from '../run/outage-backoff.ts';
import { receiveComment } from '../run/receive-comment.ts';
import type { Run } from '../run/run.ts';
import type { Keyring } from '../vault/keyring.ts';
import type { TrustStore } from '../vault/trusted-commands.ts';
import { checkWorkspaceIsOwn } from '../workspace/ownership.ts';
import type { Disk } from './disk.ts';
import { shrinkWhenIdle } from './idle-memory.ts';
import { SlotShares } from './slots.ts';
import { UnmetNeeds } from './unmet-needs.ts';
import { stageEntry, workRevisionOf } from './work-offer.ts';

/** The delay before returning a grant that would otherwise be granted again at once. */
const RETRY_PAUSE_MS = 5000;

const leaseOfGrant = z.object({ grant: z.object({ runId: id, taskId: id, fencingToken: z.int() }) });
type Lease = z.output<typeof leaseOfGrant>['grant'];

interface PoolParts {
  readonly name: string;
  readonly adapters: Map<string, AdapterEntry>;
  home: Home;
  config: LiveConfig;
  keyring: Keyring;
  trust: TrustStore;
  forges: Forges;
  cooldowns: ProviderCooldowns;
  disk: Disk;
  notify: Notify;
  createRun(link: Link, grant: Grant, adapter: AdapterEntry): Run;
  updateOffers(): void;
}

/** This machine's runs, across its companies, and the slots that they share. */
export class RunPool implements LinkClient {
  readonly outageBackoff = new OutageBackoff();
  readonly #parts: PoolParts;
  readonly #runs = new Map<string, Run>();
  readonly #byToken = new Map<string, Run>();
  readonly #executions = new Set<Promise<void>>();
  /** Frames are acted on in order, though opening a grant takes a moment. */
  #inbox: Promise<void> = Promise.resolve();
  #accepting = true;
  readonly #lost = new WeakSet<Run>();
  readonly #objectedTo = new WeakSet<Link>();
  readonly #needs = new UnmetNeeds();
  readonly #memory = shrinkWhenIdle(() => !this.size);
  readonly #shares = new SlotShares(
    () => this.#holdingSlots().map((run) => run.link),
    () => this.#parts.updateOffers(),
  );

  constructor(machine: PoolParts) {
    this.#parts = machine;
  }

  get size(): number {
    return this.#runs.size;
  }

  get draining(): boolean {
    return !this.#accepting;
  }

  list(): Run[] {
    return [...this.#runs.values()];
  }

  find(runId: string): Run | undefined {
    return this.#runs.get(runId);
  }

  findByToken(token: string): Run | undefined {
    return this.#byToken.get(hashToken(token));
  }

  offer(link: Link): Offer {
    const { labels, maxRuns, accept } = this.#parts.config.current;
    const open = this.#accepting && !this.#parts.disk.full;
    const elsewhere = open ? this.#shares.elsewhere(link) : 0;
    return {
      name: this.#parts.name,
      version: VERSION,
      ...offeredAdapters(this.#parts.adapters),
      resting: this.#parts.cooldowns.list(),
      trustedAgentIds: this.#parts.trust.agentIds(link.companyId),
      lacks: this.#needs.list(this.#parts.config.current, link.companyId),
      labels,
      takesAttachments: true,
      accepts: acceptanceFor(accept, link.companyId),
      slots: open ? Math.max(0, maxRuns - elsewhere) : 0,
      slotsElsewhere: elsewhere,
      draining: this.draining,
      workRevision: workRevisionOf(this.#parts.config.current, this.#parts.trust),
      forge: this.#parts.forges.standing.get(link.companyId) ?? 'idle',
    };
  }

  heldRunIds(link: Link): string[] {
    return this.#holdingSlots()
      .filter((run) => run.link === link)
      .map((run) => run.grant.runId);
  }

  onLapse(link: Link): void {
    const freeze = () => {
      for (const run of this.#runsOf(link)) run.freeze();
    };
    // Runs freeze at once, and again after the queued frames, which may start or thaw a run.
    freeze();
    this.#inOrder(freeze);
  }

  onFrame(link: Link, frame: PlaneFrame): void {
    this.#inOrder(async () => {
      const named = 'runId' in frame ? this.#runs.get(frame.runId) : undefined;
      const run = named?.link === link ? named : undefined;
      if (frame.type === 'grant') await this.#accept(link, frame.grant);
      if (frame.type === 'revoke') run?.revoke(frame.outcome);
      if (frame.type === 'comment' && run)
        await receiveComment(run, this.#parts.keyring.cipher(link.companyId), frame);

      if (frame.type === 'envelope') run?.budget.setEnvelope(frame.envelope);
      if (frame.type === 'slot_wanted') this.#shares.want(link);
      if (frame.type !== 'welcome') return;
      for (const each of this.#runsOf(link)) {
        if (frame.keptRunIds.includes(each.grant.runId)) each.thaw();
        else this.#lose(each);
      }
    });
  }

  onMalformed(link: Link, frame: unknown, problem: string): void {
    const lease = leaseOfGrant.safeParse(frame).data?.grant;
    if (lease) this.#inOrder(() => this.#refuse(link, lease, problem));
    else this.#parts.notify('warn', `Ignored a frame from the control plane. ${problem}`);
  }

  /** Takes no more work, and settles when the runs under way have ended. */
  async drain(): Promise<void> {
    this.#accepting = false;
    this.#parts.updateOffers();
    await this.#inbox;
    await Promise.all(this.#executions);
  }

  /** Stops every run. Their tasks go back to the queue and lose no attempt. */
  async releaseAll(): Promise<void> {
    const drained = this.drain();
    await this.#inbox;
    for (const run of this.#runs.values()) run.revoke('released');
    await drained;
  }

  async #accept(link: Link, sealed: Wire<typeof grantSchema>): Promise<void> {
    const parts = this.#parts;
    if (this.#runs.has(sealed.runId)) return;
    const grant = await openFields(parts.keyring.cipher(link.companyId), grantSchema, sealed).catch(
      (error) =>
        isOutage(error.cause)
          ? this.#handBackLater(link, sealed, RETRY_PAUSE_MS)
          : this.#refuse(link, sealed, messageOf(error)),
    );
    if (!grant) return;

    const unwanted = objection(acceptanceFor(parts.config.current.accept, link.companyId), grant);
    if (unwanted) return this.#decline(link, grant, unwanted);

    const adapter = grant.stage
      ? stageEntry(parts.adapters, grant.agent.adapterType)
      : this.#adapterFor(link, grant, sealed);
    const full = parts.disk.full || this.#holdingSlots().length >= parts.config.current.maxRuns;
    if (!adapter || full || !this.#accepting) {
      // The grant raced with a change in this machine's offer.
      link.updateOffer();
      return this.#handBack(link, grant, 'released');
    }
    try {
      checkWorkspaceIsOwn(parts.home, link.companyId, grant);
      this.#start(parts.createRun(link, grant, adapter));
    } catch (error) {
      // Always reply: this machine's pings would renew an ignored grant forever.
      if (error instanceof ApiError) await this.#refuse(link, grant, error.message);
      else await this.#handBack(link, grant, 'workspace', messageOf(error));
    }
  }

  /** The adapter for a grant's agent, if this machine can run that agent now. */
  #adapterFor(
    { companyId }: Link,
    { agent }: Grant,
    sealed: Wire<typeof grantSchema>,
  ): AdapterEntry | undefined {
    const { adapters, cooldowns, trust, config } = this.#parts;
    const adapter = adapters.get(agent.adapterType);
    const resting = cooldowns.has(providerOf(agent, adapter?.abilities));
    const untrusted = needsTrust(agent.adapterType) && !trust.admits(companyId, agent);
    const lacking = this.#needs.note(config.current, companyId, agent, sealed.agent.policy);
    return adapter?.offered && !resting && !untrusted && !lacking ? adapter : undefined;
  }

  /** The first unwanted grant may have raced with a change to `accept`. Later ones wait, to avoid a loop. */
  #decline(link: Link, lease: Lease, unwanted: string): void {
    this.#parts.notify(
      'warn',
      `Handed back run ${lease.runId.slice(0, 8)}: this machine does not accept ${unwanted}.`,
    );
    link.updateOffer();
    this.#handBackLater(link, lease, this.#objectedTo.has(link) ? RETRY_PAUSE_MS : 0);
    this.#objectedTo.add(link);
  }

  #handBackLater(link: Link, lease: Lease, pauseMs: number): void {
    setTimeout(() => this.#inOrder(() => this.#handBack(link, lease, 'released')), pauseMs).unref();
  }

  #lose(run: Run): void {
    this.#lost.add(run);
    run.revoke('lease_expired');
  }

  #start(run: Run): void {
    const { runId, agent, title } = run.grant;
    const tokenHash = hashToken(run.leaseToken);
    const label = `Run ${runId.slice(0, 8)} (${run.grant.stage ?? agent.slug})`;
    this.#runs.set(runId, run);
    this.#byToken.set(tokenHash, run);
    this.#shares.take(run.link);
    const execution = run
      .execute(({ outcome, error }) => {
        this.#runs.delete(runId);
        this.#byToken.delete(tokenHash);
        this.#memory.touch();
        // Send the offers before the run's end, so its company cannot refill a slot reserved for another.
        if (outcome !== 'lease_expired' && !this.#lost.has(run)) this.#shares.release();
        this.#parts.updateOffers();
        this.#parts.notify(
          error ? 'warn' : 'info',
          `${label} ended: ${outcome}.${error ? ` ${run.secrets.text(error)}` : ''}`,
        );
      })
      .finally(() => this.#executions.delete(execution));
    this.#executions.add(execution);
    this.#parts.updateOffers();
    this.#parts.notify('info', `${label} started: ${title}`);
  }

  async #refuse(link: Link, lease: Lease, problem: string): Promise<void> {
    this.#parts.notify('warn', `Refused run ${lease.runId.slice(0, 8)} and started nothing: ${problem}`);
    await this.#handBack(link, lease, 'refused', problem);
  }

  #handBack(
    link: Link,
    { runId, taskId, fencingToken }: Lease,
    outcome: Outcome,
    error?: string,
  ): Promise<void> {
    return link.reporter.report({
      type: 'ended',
      runId,
      taskId,
      fencingToken,
      at: Date.now(),
      outcome,
      error,
    });
  }

  /** A run that has lost its lease is only being cleaned up, and the control plane no longer counts it. */
  #holdingSlots(): Run[] {
    return [...this.#runs.values()].filter(
      (run) => !this.#lost.has(run) && run.ending?.outcome !== 'lease_expired',
    );
  }

  #runsOf(link: Link): Run[] {
    return [...this.#runs.values()].filter((run) => run.link === link);
  }

  #inOrder(step: () => void | Promise<void>): void {
    this.#inbox = this.#inbox.then(step).catch((error) => this.#parts.notify('warn', messageOf(error)));
  }
}
