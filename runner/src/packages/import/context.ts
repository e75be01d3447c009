import type { Call } from '@company-agents/shared/api/routes';
import type { ChangeSet } from '@company-agents/shared/contract/imports';
import type { AdapterEntry } from '../../adapters/entry.ts';
import type { Home } from '../../base/paths.ts';
import type { Config } from '../../config/schema.ts';
import type { ActingAs, Plane } from '../../link/plane.ts';
import type { CompanyState } from '../company-state.ts';

/** What an import uses of the machine and of whoever asked for it. */
export interface ImportContext {
  home: Home;
  config: Config;
  adapters: Map<string, AdapterEntry>;
  plane: Plane;
  /** The control plane, in the caller's company and with the caller's rights. */
  call: Call;
  /** Set when an agent is asking. */
  actingAs: ActingAs | undefined;
  /** Makes a new company's key, runs `create`, and links this machine to the company. */
  foundCompany(id: string, create: () => Promise<unknown>): Promise<unknown>;
  /** Works out the repository settings in force on each record, and then commits. */
  commitWithWork(planned: PlannedImport): Promise<void>;
}

export interface PlannedImport {
  companyId: string;
  changes: ChangeSet;
  existing: CompanyState | undefined;
  commit(changes: ChangeSet): Promise<unknown>;
}
