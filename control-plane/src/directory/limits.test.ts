import { env } from 'cloudflare:workers';
import { LIMITS } from '@company-agents/shared/limits';
import { expect, test } from 'vitest';
import { TestDevice } from '../../../test/support/directory.ts';

test('a company has only so many key holders, and its last invite can still be redeemed', async () => {
  const owner = await TestDevice.founder();
  const first = await owner.invite();
  // With the owner's device and the first invite, these leave room for one more.
  const row = await env.DIRECTORY.prepare('select * from invites where id = ?').bind(first.id).first();
  const columns = Object.keys(row);
  const copies = columns.map((name) => (['id', 'token_hash'].includes(name) ? `${name} || i` : name));
  await env.DIRECTORY.prepare(
    `with recursive n(i) as (select 1 union all select i + 1 from n where i < ${LIMITS.keyHolders - 3})
     insert into invites (${columns}) select ${copies} from n, invites where id = ?`,
  )
    .bind(first.id)
    .run();

  const last = await owner.invite();
  const refusal = `413: A company can have ${LIMITS.keyHolders} devices, recovery kits and open invites`;
  await expect(owner.invite()).rejects.toThrow(refusal);
  expect((await new TestDevice().redeem(last)).status).toBe(200);
  await expect(owner.invite()).rejects.toThrow(refusal);
  await owner.call('invites.revoke', { inviteId: first.id });
  expect(await owner.invite()).toHaveProperty('id');
});
