import { Buffer } from 'node:buffer';
import { Aes256Gcm, CipherSuite, DhkemX25519HkdfSha256, HkdfSha256 } from '@hpke/core';
import { ApiError } from '../errors.ts';
import type { EpochKey } from './cipher.ts';
import { deriveSecret } from './derive.ts';

const FORMAT = 'cak1';
const suite = new CipherSuite({
  kem: new DhkemX25519HkdfSha256(),
  kdf: new HkdfSha256(),
  aead: new Aes256Gcm(),
});

const bytes = (text: string) => new Uint8Array(Buffer.from(text, 'base64url')).buffer;
const text = (buffer: ArrayBuffer) => Buffer.from(buffer).toString('base64url');
const utf8 = (value: string) => new TextEncoder().encode(value).buffer as ArrayBuffer;

/** One step of a company's key, for one device or recovery kit. */
export interface Handover {
  companyId: string;
  holderId: string;
  previous: EpochKey;
}

export async function publicKeyOf(holderSecret: string): Promise<string> {
  return text(await suite.kem.serializePublicKey((await keyPairOf(holderSecret)).publicKey));
}

/** Wraps the key of the epoch after `previous`. Only the holder can read it. */
export async function wrapKey(handover: Handover, publicKey: string, key: string): Promise<string> {
  const recipientPublicKey = await suite.kem.deserializePublicKey(bytes(publicKey));
  const { enc, ct } = await suite.seal({ recipientPublicKey, ...contextOf(handover) }, bytes(key));
  return [FORMAT, text(enc), text(ct)].join('.');
}

export async function unwrapKey(handover: Handover, holderSecret: string, wrap: string): Promise<EpochKey> {
  const epoch = handover.previous.epoch + 1;
  try {
    const [format, enc = '', ct = ''] = wrap.split('.');
    if (format !== FORMAT) throw new Error(`The format ${format} is unknown.`);
    const recipientKey = await keyPairOf(holderSecret);
    const key = await suite.open({ recipientKey, enc: bytes(enc), ...contextOf(handover) }, bytes(ct));
    return { epoch, key: text(key) };
  } catch (cause) {
    const message = `The key offered for epoch ${epoch} was refused: no holder of the key before it made it.`;
    throw new ApiError('seal_broken', message, { cause });
  }
}

function keyPairOf(holderSecret: string) {
  return suite.kem.deriveKeyPair(bytes(deriveSecret(holderSecret, 'holder key pair')));
}

/** HPKE's PSK mode (RFC 9180, 5.1.2) authenticates the sender as one who has the previous epoch's key. */
function contextOf({ companyId, holderId, previous }: Handover) {
  return {
    info: utf8(JSON.stringify([FORMAT, companyId, holderId])),
    psk: { id: utf8(`epoch ${previous.epoch}`), key: bytes(deriveSecret(previous.key, 'key handover')) },
  };
}
