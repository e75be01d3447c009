import {
  createPrivateKey,
  createPublicKey,
  generateKeyPairSync,
  type KeyObject,
  sign,
  verify,
} from 'node:crypto';
import { AUDIT_FORMAT } from '@company-agents/shared/audit/chain';
import type { AuditHead, AuditSignature } from '@company-agents/shared/contract/audit';
import { z } from 'zod';
import { checkStored } from '../../base/stored.ts';
import type { Vault } from '../../vault/vault.ts';

const KEY_FILE = 'audit-key';
const keyFile = z.object({ version: z.literal(1), pem: z.string() });

/** This machine's Ed25519 key, made when first needed. It never leaves the vault. */
export async function signingKey(vault: Vault): Promise<KeyObject> {
  const stored = await vault.read(KEY_FILE);
  if (stored) return createPrivateKey(checkStored(vault.pathOf(KEY_FILE), keyFile, stored).pem);
  const { privateKey } = generateKeyPairSync('ed25519');
  await vault.write(KEY_FILE, { version: 1, pem: privateKey.export({ type: 'pkcs8', format: 'pem' }) });
  return privateKey;
}

export function signHead(
  key: KeyObject,
  companyId: string,
  deviceId: string,
  head: AuditHead,
): AuditSignature {
  const signed = { deviceId, seq: head.seq, hash: head.hash };
  return {
    ...signed,
    publicKey: String(createPublicKey(key).export({ format: 'jwk' }).x),
    signature: sign(null, statement(companyId, signed), key).toString('base64url'),
  };
}

export function isGenuine(companyId: string, signed: AuditSignature): boolean {
  try {
    const key = createPublicKey({ format: 'jwk', key: { kty: 'OKP', crv: 'Ed25519', x: signed.publicKey } });
    return verify(null, statement(companyId, signed), key, Buffer.from(signed.signature, 'base64url'));
  } catch {
    // Its key did not open, or is not a key.
    return false;
  }
}

function statement(companyId: string, { deviceId, seq, hash }: AuditHead & { deviceId: string }): Buffer {
  return Buffer.from(JSON.stringify([AUDIT_FORMAT, companyId, deviceId, seq, hash]));
}
