import { Buffer } from 'node:buffer';
import { createCipheriv, createDecipheriv, createSecretKey, type KeyObject, randomBytes } from 'node:crypto';
import { ApiError } from '../errors.ts';
import { LIMITS } from '../limits.ts';
import { deriveSecret } from './derive.ts';
import type { Ciphertext } from './mark.ts';

const FORMAT = 'ca1';
const NONCE_BYTES = 12;
const TAG_BYTES = 16;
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

export function newKey(): string {
  return Buffer.from(crypto.getRandomValues(new Uint8Array(KEY_BYTES))).toString('base64url');
}

/** Seals JSON values with AES-256-GCM under the newest epoch, and opens those of any epoch it holds. */
export class Cipher {
  readonly #ownerId: string;
  readonly #keys: Map<number, KeyObject>;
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
    const payload = encrypt(
      await this.#key(this.epoch),
      plaintext,
      this.#context(this.epoch, binding),
    ).toString('base64url');
    return `${FORMAT}.${this.epoch}.${payload}` as Ciphertext;
  }

  async open(sealedValue: unknown, binding: Binding): Promise<unknown> {
    try {
      const [format, epoch, payload, ...rest] = typeof sealedValue === 'string' ? sealedValue.split('.') : [];
      const bytes = Buffer.from(payload ?? '', 'base64url');
      // `Number` and the decoder both skip what they do not expect, which would let an edited value open.
      const exact = /^[1-9]\d*$/.test(epoch ?? '') && bytes.toString('base64url') === payload;
      if (format !== FORMAT || !exact || rest.length) throw new Error('it is not in a known sealed format');
      return JSON.parse(
        decrypt(await this.#key(Number(epoch)), bytes, this.#context(Number(epoch), binding)).toString(),
      );
    } catch (error) {
      const what = `${binding.field} of ${binding.ids[0]}`;
      throw new ApiError('seal_broken', `${what} does not open: ${(error as Error).message}.`, {
        cause: error,
      });
    }
  }

  async #key(epoch: number): Promise<KeyObject> {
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
function deriveFieldKey(key: string): KeyObject {
  return createSecretKey(Buffer.from(deriveSecret(key, 'fields'), 'base64url'));
}

// The bytes are WebCrypto's. Its calls each go to another thread, which costs more than a field's encryption.
function encrypt(key: KeyObject, plaintext: Uint8Array, context: Uint8Array): Buffer {
  const nonce = randomBytes(NONCE_BYTES);
  const cipher = createCipheriv('aes-256-gcm', key, nonce, { authTagLength: TAG_BYTES }).setAAD(context);
  return Buffer.concat([nonce, cipher.update(plaintext), cipher.final(), cipher.getAuthTag()]);
}

function decrypt(key: KeyObject, bytes: Buffer, context: Uint8Array): Buffer {
  try {
    if (bytes.length < NONCE_BYTES + TAG_BYTES) throw new RangeError('too short');
    const decipher = createDecipheriv('aes-256-gcm', key, bytes.subarray(0, NONCE_BYTES), {
      authTagLength: TAG_BYTES,
    });
    decipher.setAAD(context).setAuthTag(bytes.subarray(-TAG_BYTES));
    return Buffer.concat([decipher.update(bytes.subarray(NONCE_BYTES, -TAG_BYTES)), decipher.final()]);
  } catch {
    throw new Error('it was forged, altered or moved from another record');
  }
}
