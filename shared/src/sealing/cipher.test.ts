import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { anyJson, anyText, madeOf, seeded } from '../../../test/support/fuzz.ts';
import { Cipher, newKey } from './cipher.ts';

const cipher = new Cipher('company', [
  { epoch: 1, key: newKey() },
  { epoch: 2, key: newKey() },
]);
const here = { field: 'task.title', ids: ['task'] };
const doesNotOpen = (value, binding = here) =>
  expect(cipher.open(value, binding)).rejects.toMatchObject({ code: 'seal_broken' });

test('any value opens as it was sealed, and only where it was', async () => {
  const binding = fc.record({ field: madeOf(['a', '","'], 2), ids: fc.array(madeOf(['a', '","'], 2)) });
  await fc.assert(
    fc.property(anyJson, binding, binding, async (value, own, other) => {
      const sealed = await cipher.seal(value, own);
      expect(JSON.stringify(await cipher.open(sealed, own))).toBe(JSON.stringify(value));
      if (JSON.stringify(own) !== JSON.stringify(other)) await doesNotOpen(sealed, other);
    }),
    seeded(200),
  );
});

test('after any edit, a sealed value does not open', async () => {
  const inserted = fc.oneof(fc.constantFrom('', '0', '1', '.', '=', ' ', '+', 'A', '\n'), anyText);
  await fc.assert(
    fc.property(anyJson, fc.nat(), fc.nat(2), inserted, async (value, place, removed, text) => {
      const sealed = await cipher.seal(value, here);
      const at = place % (sealed.length + 1);
      const edited = sealed.slice(0, at) + text + sealed.slice(at + removed);
      if (edited !== sealed) await doesNotOpen(edited);
    }),
    seeded(500),
  );
});

test('what was never sealed does not open', async () => {
  const lookalike = madeOf(['ca1.', 'ca1.1.', '.', '2', '-1', 'NaN', 'A'.repeat(40)], 4);
  await fc.assert(
    fc.property(fc.oneof(anyJson, lookalike), async (value) => {
      await doesNotOpen(value);
    }),
    seeded(500),
  );
});

test('WebCrypto opens a sealed value from the documented format alone', async () => {
  const key = newKey();
  const sealed = await new Cipher('company', [{ epoch: 1, key }]).seal('hello', {
    field: 'task.title',
    ids: ['id'],
  });
  const bytes = Buffer.from(sealed.split('.')[2], 'base64url');
  const root = await crypto.subtle.importKey('raw', Buffer.from(key, 'base64url'), 'HKDF', false, [
    'deriveKey',
  ]);
  const hkdf = { name: 'HKDF', hash: 'SHA-256', salt: new Uint8Array(), info: Buffer.from('ca1 fields') };
  const aes = await crypto.subtle.deriveKey(hkdf, root, { name: 'AES-GCM', length: 256 }, false, ['decrypt']);
  const additionalData = Buffer.from('["ca1",1,"company","task.title","id"]');
  const opened = await crypto.subtle.decrypt(
    { name: 'AES-GCM', iv: bytes.subarray(0, 12), additionalData },
    aes,
    bytes.subarray(12),
  );
  expect(Buffer.from(opened).toString()).toBe('"hello"');
});
