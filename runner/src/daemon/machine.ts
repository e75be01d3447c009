import { rmSync } from 'node:fs';
import { hostname } from 'node:os';
import type { Grant } from '@company-agents/shared/wire/grant';
import { ProviderCooldowns } from '../adapters/cooldowns.ts';
import type { AdapterEntry } from '../adapters/entry.ts';
import { listAdapters } from '../adapters/registry.ts';
import type { Notify } from '../base/notices.ts';
import type { Home } from '../base/paths.ts';
import { holdsWithin, settlesWithin } from '../base/wait.ts';
import type { LiveConfig } from '../config/live.ts';
import { ServicePool } from '../equipment/services/pool.ts';
import { Forges } from '../forge/forges.ts';
import type { Supervisor } from '../host/processes/supervisor.ts';
import { Witnesses } from '../link/audit/witness.ts';
import { KeySync } from '../link/key-sync.ts';
import { Link } from '../link/link.ts';
import { Outbox } from '../link/outbox.ts';
import type { Plane } from '../link/plane.ts';
import { PLANE_TOO_OLD } from '../link/plane-age.ts';
import { bookOpenCalls } from '../run/meter/journal.ts';
import { MeterHost } from '../run/metering.ts';
import type { Run } from '../run/run.ts';
import type { Keyring } from '../vault/keyring.ts';
import { SecretStore } from '../vault/secrets.ts';
import { TrustStore } from '../vault/trusted-commands.ts';
import type { Vault } from '../vault/vault.ts';
import { workspaceRoot } from '../workspace/records.ts';
import { configWarnings } from './config-warnings.ts';
import { Disk } from './disk.ts';
import { createRun } from './equip-run.ts';
import { ForgePoller } from './forge/poller.ts';
import { onMachineFrame } from './frames.ts';
import { RunPool } from './pool.ts';

/** How long a stopping machine waits for its last events to be acknowledged. The outbox keeps the rest. */
const LAST_EVENTS_MS = 3000;

export interface MachineParts {
  home: Home;
  config: LiveConfig;
  vault: Vault;
  keyring: Keyring;
  plane: Plane;
  embedded: boolean;
  supervisor: Supervisor;
  gatewayUrl: string;
  notify: Notify;
}

/** A running runner: its parts, a link to each of its companies, and their runs. */
export class Machine implements AsyncDisposable {
  readonly home: Home;
  readonly config: LiveConfig;
  readonly vault: Vault;
  readonly keyring: Keyring;
  readonly keys: KeySync;
  readonly plane: Plane;
  readonly embedded: boolean;
  readonly supervisor: Supervisor;
  readonly gatewayUrl: string;
  readonly notify: Notify;
  readonly cooldowns: ProviderCooldowns;
  readonly trust: TrustStore;
  readonly secrets: SecretStore;
  readonly forges: Forges;
  readonly poller = new ForgePoller(this);
  readonly disk: Disk;
  readonly meter: MeterHost;
  readonly pool = new RunPool(this);
  readonly services: ServicePool;
  readonly witnesses: Witnesses;
  readonly links = new Map<string, Link>();
  adapters = new Map<string, AdapterEntry>();

  constructor(parts: MachineParts) {
    this.home = parts.home;
    this.trust = new TrustStore(parts.home);
    this.config = parts.config;
    this.vault = parts.vault;
    this.keyring = parts.keyring;
    this.keys = new KeySync(parts);
    this.plane = parts.plane;
    this.plane.callsOf = (companyId) => {
      const link = this.links.get(companyId);
      return link?.connected ? link.calls : undefined;
    };
    this.plane.releaseEvents = (companyId) => this.links.get(companyId)?.reporter.release();
    this.plane.onAuditHead = (companyId, head) => this.witnesses.saw(companyId, head);
    this.plane.onAge = (isOlder) =>
      isOlder
        ? parts.notify('warn', PLANE_TOO_OLD)
        : parts.notify('info', 'The control plane has been upgraded.');
    this.embedded = parts.embedded;
    this.supervisor = parts.supervisor;
    this.gatewayUrl = parts.gatewayUrl;
    this.notify = parts.notify;
    this.secrets = new SecretStore(this.home, this.vault);
    this.forges = new Forges(this.config, this.secrets);
    this.meter = new MeterHost(this.config, () => this.secrets.all());
    this.services = new ServicePool(this.home);
    this.witnesses = new Witnesses({ ...parts, isConnected: (id) => this.links.get(id)?.connected ?? false });
    const folders = () => [this.home.runRecords, workspaceRoot(this.home, this.config.current)];
    this.disk = new Disk(folders, this.notify, () => this.updateOffers());
    this.cooldowns = new ProviderCooldowns(this.home, this.notify, () => this.updateOffers());
    this.#readAdapters();
    this.config.watch(this.notify, () => this.#readAdapters());
  }

  get name(): string {
    return this.config.current.name ?? hostname();
  }

  /** Starts serving a company whose key is in the keyring. */
  link(companyId: string): Link {
    const { plane, keyring, notify, pool: client } = this;
    const link =
      this.links.get(companyId) ??
      new Link({
        companyId,
        plane,
        keyring,
        refreshKeys: () => void this.keys.refresh(companyId),
        notify,
        client,
        observe: (frame) => onMachineFrame(this, this.link(companyId), frame),
        outbox: new Outbox(this.home.outbox(companyId), notify),
      });
    // These costs go out before the first hello, so no task is granted money that they have spent.
    if (!this.links.has(companyId))
      bookOpenCalls(this.home.openCalls(companyId), (event) => void link.reporter.report(event), notify);
    this.links.set(companyId, link);
    return link;
  }

  /** Stops serving a company that was deleted. Its key is kept, since its backups and archives need it. */
  async unlink(companyId: string): Promise<void> {
    const link = this.links.get(companyId);
    if (!link) return;
    link.giveUpRuns();
    await holdsWithin(() => this.pool.list().every((run) => run.link !== link), Number.POSITIVE_INFINITY);
    this.links.delete(companyId);
    await link[Symbol.asyncDispose]();
    rmSync(this.home.outbox(companyId), { force: true });
  }

  createRun(link: Link, grant: Grant, adapter: AdapterEntry): Run {
    return createRun(this, link, grant, adapter);
  }

  updateOffers(): void {
    for (const link of this.links.values()) link.updateOffer();
  }

  /** Rescans the installed adapters, without running any. */
  detectAdapters(): void {
    this.adapters = listAdapters(this.config.current);
    this.updateOffers();
  }

  async [Symbol.asyncDispose](): Promise<void> {
    this.cooldowns[Symbol.dispose]();
    this.poller[Symbol.dispose]();
    await this.pool.releaseAll();
    await this.meter[Symbol.asyncDispose]();
    await this.services[Symbol.asyncDispose]();
    const links = [...this.links.values()];
    await settlesWithin(Promise.all(links.map((link) => link.reporter.delivered())), LAST_EVENTS_MS);
    await this.witnesses[Symbol.asyncDispose]();
    await Promise.all(links.map((link) => link[Symbol.asyncDispose]()));
  }

  #readAdapters(): void {
    this.detectAdapters();
    for (const warning of configWarnings(this.config.current)) this.notify('warn', `config.json: ${warning}`);
    for (const entry of this.adapters.values()) {
      const warn = () => {
        for (const problem of entry.problems) this.notify('warn', `Adapter "${entry.name}": ${problem}`);
      };
      if (entry.load)
        void entry
          .load()
          .then(warn)
          .then(() => this.updateOffers());
      else if (entry.offered) warn();
    }
  }
}
