import type { KeyObject } from 'node:crypto';
import { join } from 'node:path';
import { type AuditHead, type AuditVerdict, auditHead } from '@company-agents/shared/contract/audit';
import { ApiError, messageOf } from '@company-agents/shared/errors';
import type { Notify } from '../../base/notices.ts';
import type { Home } from '../../base/paths.ts';
import { settlesWithin } from '../../base/wait.ts';
import type { Keyring } from '../../vault/keyring.ts';
import type { Vault } from '../../vault/vault.ts';
import type { Plane } from '../plane.ts';
import { checkHistory, type Findings, readArchivedHead, readEntries } from './check.ts';
import { Heads } from './heads.ts';
import { signHead, signingKey } from './signing.ts';

/** The delay from the first change to the check and signature that cover it. */
const CHECK_AFTER_MS = 5 * 60_000;
const LAST_CHECK_MS = 1500;

interface WitnessParts {
  home: Home;
  vault: Vault;
  keyring: Keyring;
  plane: Plane;
  notify: Notify;
  isConnected(companyId: string): boolean;
}

/** This machine as a witness to the audit log of each of its companies. */
export class Witnesses implements AsyncDisposable {
  readonly #parts: WitnessParts;
  readonly #byCompany = new Map<string, Witness>();
  #key: Promise<KeyObject> | undefined;

  constructor(parts: WitnessParts) {
    this.#parts = parts;
  }

  of(companyId: string): Witness {
    const parts = this.#parts;
    if (!parts.keyring.has(companyId))
      throw new ApiError('not_found', `This machine belongs to no company ${companyId}.`);
    const witness =
      this.#byCompany.get(companyId) ??
      new Witness(parts, companyId, () => (this.#key ??= signingKey(parts.vault)));
    this.#byCompany.set(companyId, witness);
    return witness;
  }

  /** Records a head that came with a response or a frame. It never fails the call that brought it. */
  saw(companyId: string, head: unknown): void {
    const checked = auditHead.safeParse(head).data;
    try {
      if (checked && this.#parts.keyring.has(companyId)) this.of(companyId).saw(checked);
    } catch (error) {
      this.#parts.notify('warn', `Could not remember the head of the audit log: ${messageOf(error)}`);
    }
  }

  async [Symbol.asyncDispose](): Promise<void> {
    await settlesWithin(
      Promise.all([...this.#byCompany.values()].map((witness) => witness.stop())),
      LAST_CHECK_MS,
    );
  }
}

/** Remembers heads, checks the entries between them, and signs what it has checked. With no new head it does nothing. */
class Witness {
  readonly #parts: WitnessParts;
  readonly #companyId: string;
  readonly #key: () => Promise<KeyObject>;
  readonly #heads: Heads;
  #timer: NodeJS.Timeout | undefined;
  #turn: Promise<unknown> = Promise.resolve();
  /** The log failed a check. Checking again is then left to a person. */
  #broken = false;

  constructor(parts: WitnessParts, companyId: string, key: () => Promise<KeyObject>) {
    [this.#parts, this.#companyId, this.#key] = [parts, companyId, key];
    this.#heads = new Heads(join(parts.home.instance, 'data', 'audit', `${companyId}.jsonl`));
  }

  saw(head: AuditHead): void {
    if (this.#heads.add(head) && !this.#broken) this.#arm();
  }

  verify(): Promise<AuditVerdict> {
    return this.#inTurn(async () => this.#conclude(await this.#check(this.#heads.all)));
  }

  /** Replaces the history that this machine knew with the current one, if that is an unbroken chain. */
  accept(): Promise<AuditVerdict> {
    return this.#inTurn(async () => {
      const known = this.#heads.all;
      const before = await this.#check(known);
      if (
        before.ok ||
        !before.head ||
        before.problems.some(({ kind }) => kind === 'edited' || kind === 'removed')
      ) {
        return this.#conclude(before);
      }
      const forgotten = known.toSorted((a, b) => b.seq - a.seq)[0] ?? null;
      await this.#call('audit.noteAcceptance', {
        body: { forgotten, dropSignaturesOf: before.misfits },
      }).catch(unlessViewer);
      this.#heads.settle(before.head, known);
      return this.#conclude(await this.#check(this.#heads.all));
    });
  }

  /** A person has restored a backup that ends at `head`, so what this machine saw after that is gone. */
  rewind(head: AuditHead): void {
    this.#heads.rewind(head);
    this.#broken = false;
  }

  async stop(): Promise<void> {
    if (this.#timer && this.#parts.isConnected(this.#companyId)) await this.#catchUp();
  }

  get #call() {
    return this.#parts.plane.callsIn(this.#companyId);
  }

  async #catchUp(): Promise<void> {
    try {
      const { problems } = await this.#inTurn(async () =>
        this.#conclude(await this.#check(this.#heads.all, this.#heads.checked)),
      );
      if (!problems[0]) return;
      const advice = 'Run: company-agents audit verify';
      this.#parts.notify(
        'warn',
        `The audit log of company ${this.#companyId} is not whole. ${problems[0].message} ${advice}`,
      );
    } catch {
      // The heads are kept, and the next one to arrive asks for another check.
      this.#disarm();
    }
  }

  async #check(remembered: AuditHead[], checked?: AuditHead): Promise<Findings> {
    const signatures = await this.#call('audit.signatures', {});
    const archived = await readArchivedHead(this.#call);
    const from = checked && checked.seq > (archived?.seq ?? 0) ? checked : undefined;
    const entries = readEntries(this.#call, from ? from.seq - 1 : archived?.seq);
    const evidence = { companyId: this.#companyId, remembered, signatures, from, archived };
    const findings = await checkHistory(entries, evidence);
    // Entries that were archived while they were being read look as if they were removed.
    const moved = !findings.ok && (await readArchivedHead(this.#call))?.seq !== archived?.seq;
    return moved ? this.#check(remembered, checked) : findings;
  }

  async #conclude({ misfits: _, ...verdict }: Findings): Promise<AuditVerdict> {
    const { ok, head } = verdict;
    this.#broken = !ok;
    this.#disarm();
    if (!ok || !head) return verdict;
    this.#heads.settle(head);
    // Heads that came while the check ran need one of their own.
    if (this.#heads.all.length > 1) this.#arm();
    if (verdict.signedThrough === head.seq) return verdict;
    const body = signHead(await this.#key(), this.#companyId, this.#parts.keyring.device.id, head);
    const signed = await this.#call('audit.sign', { body }).catch(unlessViewer);
    return signed ? { ...verdict, signedThrough: head.seq } : verdict;
  }

  #arm(): void {
    this.#timer ??= setTimeout(() => void this.#catchUp(), CHECK_AFTER_MS).unref();
  }

  #disarm(): void {
    clearTimeout(this.#timer);
    this.#timer = undefined;
  }

  #inTurn<Result>(work: () => Promise<Result>): Promise<Result> {
    const result = this.#turn.then(work);
    this.#turn = result.catch(() => {});
    return result;
  }
}

/** A viewer's machine checks and remembers like any other, but may write nothing. */
function unlessViewer(error: unknown): undefined {
  if (!(error instanceof ApiError) || error.code !== 'permission_denied') throw error;
}
