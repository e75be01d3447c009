import { id, newId } from '@company-agents/shared/contract/common';
import { epochKeys } from '@company-agents/shared/contract/keys';
import { parse, parseJson } from '@company-agents/shared/parse';
import { Cipher, newKey } from '@company-agents/shared/sealing/cipher';
import { deriveSecret } from '@company-agents/shared/sealing/derive';
import { publicKeyOf } from '@company-agents/shared/sealing/key-wrap';
import { hashToken } from '@company-agents/shared/tokens';
import { z } from 'zod';
import { UserError } from '../base/errors.ts';
import { checkStored } from '../base/stored.ts';
import { certify } from './certificates.ts';
import { lock, locked, unlock } from './passphrase.ts';

const FORMAT = 'company-agents-recovery-kit';
const WHAT = 'recovery kit';

/** The ids are also in plaintext, so a person can tell kits apart. Only the sealed copies are trusted. */
const kitFile = z.object({ format: z.literal(FORMAT), version: z.literal(1), id, companyId: id, locked });

/** Like a device, a kit has a secret to which every later key is wrapped, so it never goes out of date. */
const kit = z.object({
  id,
  companyId: id,
  url: z.url().nullable(),
  secret: z.string(),
  keys: epochKeys.readonly(),
});
export type Kit = z.output<typeof kit>;

export const tokenOfKit = ({ secret }: Kit): string => `ca_pass_${deriveSecret(secret, 'kit token')}`;

/** The kit's text, and what the control plane must store of it. */
export async function makeKit(company: Pick<Kit, 'companyId' | 'url' | 'keys'>, passphrase: string) {
  const made: Kit = { ...company, id: newId(), secret: newKey() };
  const { id, companyId } = made;
  const cipher = new Cipher(companyId, made.keys);
  const file = { format: FORMAT, version: 1, id, companyId, locked: await lock(WHAT, made, passphrase) };
  const certificate = await certify(cipher, id, await publicKeyOf(made.secret));
  return {
    file: `${JSON.stringify(file, null, 2)}\n`,
    registration: { id, tokenHash: hashToken(tokenOfKit(made)), epoch: cipher.epoch, certificate },
  };
}

export async function openKit(path: string, text: string, passphrase: () => Promise<string>): Promise<Kit> {
  if (!text.includes(FORMAT)) throw new UserError(`${path} is not a recovery kit.`);
  const file = checkStored(path, kitFile, parseJson(text, `kit ${path}`));
  return parse(kit, await unlock(WHAT, file.locked, await passphrase()), path);
}
