import { id } from '@company-agents/shared/contract/common';
import { planeUrl } from '@company-agents/shared/contract/invites';
import { epochKeys } from '@company-agents/shared/contract/keys';
import { parse } from '@company-agents/shared/parse';
import { Cipher, type EpochKey } from '@company-agents/shared/sealing/cipher';
import { deriveSecret } from '@company-agents/shared/sealing/derive';
import { z } from 'zod';
import { UserError } from '../base/errors.ts';

const PREFIX = 'ca_invite_';
const VERSION = 1;
const SEALED_KEYS = { field: 'invite.keys', ids: [] };
const SEALED_KEYS_BYTES = 700_000;
const contents = z.tuple([z.literal(VERSION), planeUrl, id, z.base64url().length(43)]);

/**
 * The contents of an invite code. The secret never reaches the control plane: one value derived from it is
 * the token that redeems the invite, and another decrypts the keys stored with it.
 */
export interface InviteCode {
  url: string;
  companyId: string;
  secret: string;
}

export function formatCode({ url, companyId, secret }: InviteCode): string {
  return PREFIX + Buffer.from(JSON.stringify([VERSION, url, companyId, secret])).toString('base64url');
}

export function parseCode(text: string): InviteCode {
  // Mail and chat programs break long lines.
  const code = text.replace(/\s+/g, '');
  if (!code.startsWith(PREFIX)) throw new UserError(`That is not an invite code. One starts with ${PREFIX}.`);
  const json = Buffer.from(code.slice(PREFIX.length), 'base64url').toString();
  if (Number.parseInt(json.slice(1), 10) > VERSION) {
    throw new UserError('That invite was made by a newer company-agents. Upgrade this one.');
  }
  try {
    const [, url, companyId, secret] = contents.parse(JSON.parse(json));
    return { url, companyId, secret };
  } catch {
    throw new UserError('That invite code is cut short or damaged. Copy the whole of it again.');
  }
}

export const tokenOf = ({ secret }: InviteCode): string => `ca_pass_${deriveSecret(secret, 'invite token')}`;

export function sealKeys(code: InviteCode, keys: readonly EpochKey[]): Promise<string> {
  return cipherOf(code).seal(keys, SEALED_KEYS, SEALED_KEYS_BYTES);
}

export async function openKeys(code: InviteCode, sealedKeys: string): Promise<EpochKey[]> {
  const keys = await cipherOf(code)
    .open(sealedKeys, SEALED_KEYS)
    .catch(() => {
      throw new UserError('The control plane answered with a key that the inviter did not put there.');
    });
  return parse(epochKeys, keys, "the invite's keys");
}

function cipherOf({ companyId, secret }: InviteCode): Cipher {
  return new Cipher(companyId, [{ epoch: 1, key: deriveSecret(secret, 'invite keys') }]);
}
