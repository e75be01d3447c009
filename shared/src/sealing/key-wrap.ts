import { ApiError } from '../errors.ts';
import type { EpochKey } from './cipher.ts';
import { deriveSecret } from './derive.ts';
import { decode, encode, suite } from './hpke.ts';

const FORMAT = 'cak1';

const utf8 = (value: string) => new TextEncoder().encode(value).buffer as ArrayBuffer;

/** One step of a company's key, for one device or recovery kit. */
export interface Handover {
  companyId: string;
  holderId: string;
  previous: EpochKey;
}

export async function publicKeyOf(holderSecret: string): Promise<string> {
  return encode(await suite.kem.serializePublicKey((await keyPairOf(holderSecret)).publicKey));
}

/** Wraps the key of the epoch after `previous`. Only the holder can read it. */
export async function wrapKey(handover: Handover, publicKey: string, key: string): Promise<string> {
  const recipientPublicKey = await suite.kem.deserializePublicKey(decode(publicKey));
  const { enc, ct } = await suite.seal({ recipientPublicKey, ...contextOf(handover) }, decode(key));
  return [FORMAT, encode(enc), encode(ct)].join('.');
}

export async function unwrapKey(handover: Handover, holderSecret: string, wrap: string): Promise<EpochKey> {
  const epoch = handover.previous.epoch + 1;
  try {
    const [format, enc = '', ct = ''] = wrap.split('.');
    if (format !== FORMAT) throw new Error(`The format ${format} is unknown.`);
    const recipientKey = await keyPairOf(holderSecret);
    const key = await suite.open({ recipientKey, enc: decode(enc), ...contextOf(handover) }, decode(ct));
    return { epoch, key: encode(key) };
  } catch (cause) {
    const message = `The key offered for epoch ${epoch} was refused: no holder of the key before it made it.`;
    throw new ApiError('seal_broken', message, { cause });
  }
}

function keyPairOf(holderSecret: string) {
  return suite.kem.deriveKeyPair(decode(deriveSecret(holderSecret, 'holder key pair')));
}

/** HPKE's PSK mode (RFC 9180, 5.1.2) authenticates the sender as one who has the previous epoch's key. */
function contextOf({ companyId, holderId, previous }: Handover) {
  return {
    info: utf8(JSON.stringify([FORMAT, companyId, holderId])),
    psk: { id: utf8(`epoch ${previous.epoch}`), key: decode(deriveSecret(previous.key, 'key handover')) },
  };
}
