import { Buffer } from 'node:buffer';
import { ApiError } from '../errors.ts';
import { LIMITS } from '../limits.ts';
import type { Ciphertext } from './mark.ts';

const FORMAT = 'ca1';
const NONCE_BYTES = 12;
const KEY_BYTES = 32;
const encoder = new TextEncoder();

/** One generation of a company's key, in base64url. Epochs count from 1. */
export interface EpochKey {
  epoch: number;
  key: string;
}

/** Where a value belongs. It opens nowhere else. */
export interface Binding {
  field: string;
  ids: string[];
}

type AesKey = Awaited<ReturnType<typeof crypto.subtle.deriveKey>>;

export function newKey(): string {
  return Buffer.from(crypto.getRandomValues(new Uint8Array(KEY_BYTES))).toString('base64url');
}

/** Seals JSON values with AES-256-GCM under the newest epoch, and opens those of any epoch it holds. */
export class Cipher {
  readonly #ownerId: string;
  readonly #keys: Map<number, Promise<AesKey>>;
  readonly #seekKeys: (() => Promise<readonly EpochKey[]>) | undefined;
  readonly epoch: number;

  /** `seekKeys` is asked when a value is of an epoch that is not in `keys`. */
  constructor(ownerId: string, keys: readonly EpochKey[], seekKeys?: () => Promise<readonly EpochKey[]>) {
    this.#seekKeys = seekKeys;
    this.#ownerId = ownerId;
    this.#keys = new Map(keys.map(({ epoch, key }) => [epoch, deriveFieldKey(key)]));
    this.epoch = Math.max(...this.#keys.keys());
  }

  async seal(
    value: unknown,
    binding: Binding,
    maxBytes: number = LIMITS.sealedFieldBytes,
  ): Promise<Ciphertext> {
    const plaintext = encoder.encode(JSON.stringify(value));
    if (plaintext.length > maxBytes) {
      throw new ApiError(
        'too_large',
        `${binding.field} is ${plaintext.length} bytes; the limit is ${maxBytes}.`,
      );
    }
    const iv = crypto.getRandomValues(new Uint8Array(NONCE_BYTES));
    const parameters = { name: 'AES-GCM', iv, additionalData: this.#context(this.epoch, binding) };
    const encrypted = await crypto.subtle.encrypt(parameters, await this.#key(this.epoch), plaintext);
    const payload = Buffer.concat([iv, new Uint8Array(encrypted)]).toString('base64url');
    return `${FORMAT}.${this.epoch}.${payload}` as Ciphertext;
  }

  async open(sealedValue: unknown, binding: Binding): Promise<unknown> {
    try {
      const [format, epoch, payload, ...rest] = typeof sealedValue === 'string' ? sealedValue.split('.') : [];
      const bytes = Buffer.from(payload ?? '', 'base64url');
      // `Number` and the decoder both skip what they do not expect, which would let an edited value open.
      const exact = /^[1-9]\d*$/.test(epoch ?? '') && bytes.toString('base64url') === payload;
      if (format !== FORMAT || !exact || rest.length) throw new Error('it is not in a known sealed format');
      const iv = bytes.subarray(0, NONCE_BYTES);
      const parameters = { name: 'AES-GCM', iv, additionalData: this.#context(Number(epoch), binding) };
      const plaintext = await crypto.subtle
        .decrypt(parameters, await this.#key(Number(epoch)), bytes.subarray(NONCE_BYTES))
        .catch(() => Promise.reject(new Error('it was forged, altered or moved from another record')));
      return JSON.parse(Buffer.from(plaintext).toString());
    } catch (error) {
      const what = `${binding.field} of ${binding.ids[0]}`;
      throw new ApiError('seal_broken', `${what} does not open: ${(error as Error).message}.`, {
        cause: error,
      });
    }
  }

  async #key(epoch: number): Promise<AesKey> {
    const held = this.#keys.get(epoch);
    if (held) return held;
    const found = (await this.#seekKeys?.())?.find((key) => key.epoch === epoch);
    if (!found) throw new Error(`this machine has no key for epoch ${epoch}`);
    const key = deriveFieldKey(found.key);
    this.#keys.set(epoch, key);
    return key;
  }

  #context(epoch: number, { field, ids }: Binding) {
    return encoder.encode(JSON.stringify([FORMAT, epoch, this.#ownerId, field, ...ids]));
  }
}

/** An epoch key is only ever input to HKDF, so that each use of it has a key of its own. */
async function deriveFieldKey(key: string): Promise<AesKey> {
  const root = await crypto.subtle.importKey('raw', Buffer.from(key, 'base64url'), 'HKDF', false, [
    'deriveKey',
  ]);
  const hkdf = {
    name: 'HKDF',
    hash: 'SHA-256',
    salt: new Uint8Array(),
    info: encoder.encode(`${FORMAT} fields`),
  };
  return crypto.subtle.deriveKey(hkdf, root, { name: 'AES-GCM', length: 256 }, false, ['encrypt', 'decrypt']);
}
