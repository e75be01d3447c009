import { type KeyRotation, type KeyState, keyState } from '@company-agents/shared/contract/keys';
import { ApiError, isOutage, messageOf } from '@company-agents/shared/errors';
import { parse } from '@company-agents/shared/parse';
import type { Notify } from '../base/notices.ts';
import { type Keyring, newest } from '../vault/keyring.ts';
import type { Plane } from './plane.ts';

const ROTATION_ATTEMPTS = 5;

/** Keeps this machine's keys in sync with the company's, and rotates them. */
export class KeySync {
  readonly #keyring: Keyring;
  readonly #plane: Plane;
  readonly #notify: Notify;
  readonly #seeking = new Map<string, Promise<unknown>>();

  constructor({ keyring, plane, notify }: { keyring: Keyring; plane: Plane; notify: Notify }) {
    this.#keyring = keyring;
    this.#plane = plane;
    this.#notify = notify;
    keyring.seekNewKeys = (companyId) => this.#seek(companyId);
  }

  /** Catches up in the background, and finishes a rotation that a removal left undone. */
  async refresh(companyId: string): Promise<void> {
    try {
      if ((await this.catchUp(companyId)).rotationDue) await this.rotate(companyId);
    } catch (error) {
      // The link reports an outage itself, and this runs again when it ends.
      if (isOutage(error)) return;
      this.#notify('warn', `The key of company ${companyId} is not up to date: ${messageOf(error)}`);
    }
  }

  /** Imports every epoch that was shared with this device since the last sync. */
  async catchUp(companyId: string): Promise<KeyState> {
    const keys = this.#keyring.keys(companyId);
    const answer = await this.#plane.callsIn(companyId)('keys.get', { query: { after: newest(keys).epoch } });
    const state = parse(keyState, answer, "the control plane's list of key holders");
    if (state.wraps.length) {
      const { followWraps } = await import('../vault/rotation.ts');
      const followed = await followWraps(companyId, this.#keyring.device, keys, state.wraps);
      await this.#keyring.addKeys(companyId, followed);
    }
    if (newest(this.#keyring.keys(companyId)).epoch >= state.epoch) return state;
    throw new ApiError(
      'seal_broken',
      `This machine was not given the key of epoch ${state.epoch}. Ask an owner to remove it, and invite it again.`,
    );
  }

  /** The new key is stored only once the control plane returns it, so a crash cannot fork the keys. */
  async rotate(companyId: string, removedIds: string[] = []): Promise<KeyRotation> {
    const { planRotation } = await import('../vault/rotation.ts');
    for (let attempt = 1; ; attempt++) {
      const { revision, holders } = await this.catchUp(companyId);
      const previous = newest(this.#keyring.keys(companyId));
      const staying = holders.filter(({ id }) => !removedIds.includes(id));
      const { rotation, handovers } = await planRotation(companyId, this.#keyring.device, previous, staying);
      try {
        const body = { epoch: rotation.epoch, revision, holders: handovers };
        await this.#plane.callsIn(companyId)('keys.publish', { body });
      } catch (error) {
        if (error instanceof ApiError && error.code === 'conflict' && attempt < ROTATION_ATTEMPTS) continue;
        throw error;
      }
      await this.catchUp(companyId);
      if (newest(this.#keyring.keys(companyId)).epoch >= rotation.epoch) return rotation;
      throw new ApiError('seal_broken', 'The control plane accepted the new key, and then withheld it.');
    }
  }

  /** Many fields sealed under a new epoch share one request. */
  #seek(companyId: string): Promise<unknown> {
    const seeking =
      this.#seeking.get(companyId) ?? this.catchUp(companyId).finally(() => this.#seeking.delete(companyId));
    this.#seeking.set(companyId, seeking);
    return seeking;
  }
}
