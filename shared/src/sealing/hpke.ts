import { Buffer } from 'node:buffer';
import { Aes256Gcm, CipherSuite, DhkemX25519HkdfSha256, HkdfSha256 } from '@hpke/core';

export const suite = new CipherSuite({
  kem: new DhkemX25519HkdfSha256(),
  kdf: new HkdfSha256(),
  aead: new Aes256Gcm(),
});

export const encode = (bytes: ArrayBuffer) => Buffer.from(bytes).toString('base64url');
export const decode = (text: string) => Uint8Array.from(Buffer.from(text, 'base64url')).buffer;
