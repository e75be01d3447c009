import { Buffer } from 'node:buffer';
import { ApiError } from '../errors.ts';
import type { EpochKey } from './cipher.ts';
import { deriveSecret } from './derive.ts';
import { decode, encode, suite } from './hpke.ts';

/** `cad1.<key epoch>.<base64url of the encapsulated key>.<base64url of ciphertext and tag>` */
const FORMAT = 'cad1';

/** The key that the edge seals webhook bodies to. It can seal with it, and never open. */
export interface DeliveryKey {
  epoch: number;
  publicKey: string;
}

/** The run that a body belongs to. It opens in no other. */
export interface DeliveryBinding {
  companyId: string;
  workflowRunId: string;
}

const infoOf = ({ companyId, workflowRunId }: DeliveryBinding) =>
  new TextEncoder().encode(`${FORMAT} ${companyId} ${workflowRunId}`);

const pairOf = ({ key }: EpochKey) => suite.kem.deriveKeyPair(decode(deriveSecret(key, 'webhook bodies')));

export async function deliveryKeyOf(key: EpochKey): Promise<DeliveryKey> {
  const { publicKey } = await pairOf(key);
  return { epoch: key.epoch, publicKey: encode(await suite.kem.serializePublicKey(publicKey)) };
}

export async function sealDelivery(
  key: DeliveryKey,
  binding: DeliveryBinding,
  json: string,
): Promise<string> {
  const recipientPublicKey = await suite.kem.deserializePublicKey(decode(key.publicKey));
  const { enc, ct } = await suite.seal(
    { recipientPublicKey, info: infoOf(binding) },
    new TextEncoder().encode(json),
  );
  return [FORMAT, key.epoch, encode(enc), encode(ct)].join('.');
}

export async function openDelivery(
  binding: DeliveryBinding,
  sealed: string,
  keyOf: (epoch: number) => Promise<EpochKey | undefined>,
): Promise<unknown> {
  try {
    const [format, epoch, enc = '', ciphertext = ''] = sealed.split('.');
    if (format !== FORMAT) throw new Error('it is not in a known sealed format');
    const key = await keyOf(Number(epoch));
    if (!key) throw new Error(`this machine has no key for epoch ${epoch}`);
    const recipientKey = await pairOf(key);
    const plaintext = await suite
      .open({ recipientKey, enc: decode(enc), info: infoOf(binding) }, decode(ciphertext))
      .catch(() => Promise.reject(new Error('it was altered or moved from another run')));
    return JSON.parse(Buffer.from(plaintext).toString());
  } catch (error) {
    throw new ApiError(
      'seal_broken',
      `The webhook body of ${binding.workflowRunId} does not open: ${(error as Error).message}.`,
    );
  }
}
