import type { RouteServedBy, Routes } from '@company-agents/shared/api/routes';
import type { WireInput } from '@company-agents/shared/contract/route';
import type { Wire } from '@company-agents/shared/sealing/mark';
import type { Caller } from '../company/kernel/actors.ts';
import type { Directory } from './database.ts';
import type { Env } from './env.ts';

/** The caller: a device (with its seat, on a company's route) or a pass. Empty for the setup token. */
export interface Identity {
  device?: { id: string; name: string; ownsPlane: boolean };
  caller?: Caller;
  pass?: Pass;
  /** The company's object has yet to follow a change of the roster. */
  unannounced?: boolean;
}

export interface DirectoryContext {
  db: Directory;
  env: Env;
  request: Request;
  identity: Identity;
  now: number;
}

export type DirectoryHandlers = {
  [Name in RouteServedBy<'directory'>]: (
    context: DirectoryContext,
    input: WireInput<Routes[Name]>,
  ) => Promise<Wire<Routes[Name]['response']> | Response>;
};

/** An invite or recovery kit, which admits a new device to a company. */
export interface Pass {
  kind: 'invite' | 'recovery kit';
  id: string;
  companyId: string;
}

export function memberOf({ caller }: Identity): Caller {
  if (!caller) throw new Error('The route must ask for a role in a company.');
  return caller;
}
