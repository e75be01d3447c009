import { existsSync } from 'node:fs';
import { expect, test } from 'vitest';
import { homeAt } from '../../../runner/src/base/paths.ts';
import { certify } from '../../../runner/src/vault/certificates.ts';
import { parseCode } from '../../../runner/src/vault/invite-code.ts';
import { Keyring } from '../../../runner/src/vault/keyring.ts';
import { Vault } from '../../../runner/src/vault/vault.ts';
import { Cipher, newKey } from '../../../shared/src/sealing/cipher.ts';
import { publicKeyOf, wrapKey } from '../../../shared/src/sealing/key-wrap.ts';
import { connectedMachine, newMachine, newPlane } from '../../support/fixtures.ts';
import { startWiretap } from '../../support/wiretap.ts';

const keyringOf = (machine) => Keyring.open(new Vault(homeAt(machine.home)));

test('a control plane sees no key, gets none for a device it invents, and plants none of its own', async () => {
  const tap = await startWiretap((await newPlane()).url);
  const owner = await connectedMachine(tap.url);
  const { id: companyId } = await owner.createCompany();
  const rewrite = (path, change) => {
    tap.rewriteAnswer = ({ url }, text) => (path.test(url) ? JSON.stringify(change(JSON.parse(text))) : text);
  };
  const planted = { epoch: 1, key: newKey() };
  const planeCipher = new Cipher(companyId, [planted]);

  // Its own key in place of the inviter's.
  const { code } = await owner.api('POST', '/invites', {});
  const joiner = newMachine();
  const sealedKeys = await planeCipher.seal([planted], { field: 'invite.keys', ids: [] });
  rewrite(/redeem/, (answer) => ({ ...answer, sealedKeys }));
  expect((await joiner.cli('join', code)).stderr).toMatch(/a key that the inviter did not put there/);
  expect((await keyringOf(joiner)).companyIds()).toEqual([]);
  rewrite(/redeem/, (answer) => answer);
  await joiner.json('join', code);

  // A device of its own among the holders.
  const id = crypto.randomUUID();
  const certificate = await certify(planeCipher, id, await publicKeyOf(newKey()));
  const invented = { id, kind: 'device', name: 'spy', certificate };
  rewrite(/keys\?/, (state) => ({ ...state, holders: [...state.holders, invented] }));
  const rotation = await owner.json('key', 'rotate');
  expect(rotation).toMatchObject({ epoch: 2, recipients: [{}, {}], refused: [{ id }] });
  expect(tap.sent.join('\n')).not.toContain(id);

  // A next key of its own, even supposing that it had learnt the device's public key.
  const { device } = await keyringOf(owner);
  const handover = { companyId, holderId: device.id, previous: { ...planted, epoch: 2 } };
  const wraps = [{ epoch: 3, wrap: await wrapKey(handover, await publicKeyOf(device.secret), planted.key) }];
  rewrite(/keys\?/, (state) => ({ ...state, epoch: 3, wraps }));
  expect((await owner.cli('key', 'rotate')).stderr).toMatch(/key offered for epoch 3 was refused/);

  const keys = (await keyringOf(owner)).keys(companyId);
  expect(keys.map(({ epoch }) => epoch)).toEqual([1, 2]);
  for (const secret of [...keys.map(({ key }) => key), device.secret, parseCode(code).secret, code]) {
    expect(tap.sent.join('\n')).not.toContain(secret);
  }
});

test('a control plane that forges a task or swaps sealed fields gets nothing run', async () => {
  const tap = await startWiretap((await newPlane()).url);
  const machine = await connectedMachine(tap.url);
  const { id: companyId } = await machine.createCompany();
  const ran = machine.mailbox();
  const script = `${ran.post('true')} return 'ran'`;
  const forge = (epoch, id) =>
    new Cipher(companyId, [{ epoch, key: newKey() }]).seal(script, { field: 'task.description', ids: [id] });

  expect(await machine.run("return 'honest'")).toMatchObject({ status: 'done' });
  const honest = tap.frames.find(({ type }) => type === 'grant').grant;
  const tampering = {
    'plaintext in place of ciphertext': () => ({ description: script }),
    'a key of its own': (_, forged) => ({ description: forged[0] }),
    'an epoch of its own': (_, forged) => ({ description: forged[1] }),
    'two fields swapped': ({ title, description }) => ({ title: description, description: title }),
    "another task's field": () => ({ title: honest.title }),
    "another task's workspace": () => ({ workspaceId: honest.workspaceId }),
    "another agent's instructions": ({ agent }) => ({
      agent: { ...agent, instructions: honest.agent.instructions },
    }),
  };

  for (const [what, tamper] of Object.entries(tampering)) {
    const id = crypto.randomUUID();
    const forged = [await forge(1, id), await forge(2, id)];
    tap.rewriteFrame = ({ grant, ...frame }) => ({
      ...frame,
      grant: grant && { ...grant, ...tamper(grant, forged) },
    });
    const task = await machine.assign(script, { id, title: script });

    expect((await machine.settled(task)).status, what).toBe('failed');
    expect(await machine.runsOf(task), what).toMatchObject([{ outcome: 'refused' }]);
  }
  expect(existsSync(ran.path)).toBe(false);
});

test('a control plane cannot pass off one record as another, nor have a yes sealed for the wrong one', async () => {
  const tap = await startWiretap((await newPlane()).url);
  const machine = await connectedMachine(tap.url);
  await machine.createCompany();
  const ask = (reason) => machine.api('POST', '/approvals', { type: 'request', payload: { reason } });
  const [harmless, risky] = [await ask('harmless'), await ask('risky')];
  const sealed = {};
  const rewrite = (change) => {
    tap.rewriteAnswer = ({ method }, text) =>
      method === 'GET' ? JSON.stringify(change(JSON.parse(text))) : text;
  };
  rewrite((answer) => Object.assign(sealed, { [answer.id]: answer })[answer.id]);
  await machine.get(`/approvals/${risky.id}`);

  rewrite(() => sealed[risky.id]);
  const tricked = await machine.request('POST', `/approvals/${harmless.id.slice(0, 8)}/approve`, {});
  expect(tricked.body.error.code).toBe('seal_broken');

  rewrite((answer) => ({ ...answer, approvalId: risky.id, payload: sealed[risky.id].payload }));
  expect(await machine.get(`/approvals/${harmless.id}`)).toMatchObject({
    payload: null,
    unreadable: ['approval.payload'],
  });

  const agent = await machine.hire();
  rewrite(({ policy: _, ...answer }) => answer);
  expect((await machine.get(`/agents/${agent.id}`)).unreadable).toEqual(['agent.policy']);
  expect((await machine.request('GET', '/agents/whoever handles the lawsuit')).status).toBe(404);
  expect(tap.sent.join()).not.toContain('lawsuit');
});
