import { Cipher, newKey } from '@company-agents/shared/sealing/cipher';
import { publicKeyOf, wrapKey } from '@company-agents/shared/sealing/key-wrap';
import { expect, test } from 'vitest';
import { certify } from './certificates.ts';
import { followWraps, planRotation } from './rotation.ts';

const companyId = crypto.randomUUID();
const [first, second] = [1, 2].map((epoch) => ({ epoch, key: newKey() }));
const newHolder = () => ({ id: crypto.randomUUID(), secret: newKey() });

async function listed({ id, secret }, name, key, publicKey) {
  const certificate = await certify(
    new Cipher(companyId, [key]),
    id,
    publicKey ?? (await publicKeyOf(secret)),
  );
  return { id, kind: 'device', name, certificate };
}

test('a new key goes only to holders that were vouched for under the current one', async () => {
  const [maker, honest] = [newHolder(), newHolder()];
  const vouched = await listed(honest, 'honest', second);
  const { rotation, handovers } = await planRotation(companyId, maker, second, [
    await listed({ ...newHolder(), id: maker.id }, 'maker', second),
    vouched,
    await listed(newHolder(), 'made up', { epoch: 2, key: newKey() }),
    await listed(newHolder(), 'removed earlier', first),
    await listed(newHolder(), 'malformed', second, 'AAAA'),
    { ...vouched, id: crypto.randomUUID(), name: 'borrowed' },
    { ...vouched, id: crypto.randomUUID(), name: 'bare', certificate: null },
  ]);

  expect(rotation.recipients.map(({ name }) => name)).toEqual(['maker', 'honest']);
  expect(handovers.map(({ id }) => id)).toEqual([maker.id, honest.id]);
  const follow = (holder, { wrap }) => followWraps(companyId, holder, [first, second], [{ epoch: 3, wrap }]);
  expect(await follow(honest, handovers[1])).toEqual(await follow(maker, handovers[0]));
  await expect(follow({ ...honest, secret: newKey() }, handovers[1])).rejects.toThrow(/refused/);
});

test('a key from somebody who lacks the previous one is refused, even with the right public key', async () => {
  const holder = newHolder();
  const handover = { companyId, holderId: holder.id, previous: { epoch: 1, key: newKey() } };
  const wrap = await wrapKey(handover, await publicKeyOf(holder.secret), newKey());

  await expect(followWraps(companyId, holder, [first], [{ epoch: 2, wrap }])).rejects.toThrow(/refused/);
  expect(await followWraps(companyId, holder, [first], [{ epoch: 1, wrap }])).toEqual([first]);
});
