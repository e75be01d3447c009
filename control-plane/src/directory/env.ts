import type { Company } from '../company/object/company.ts';
import type { HostVariables } from '../company/object/plan.ts';

export interface Env extends HostVariables {
  DIRECTORY: D1Database;
  COMPANY: DurableObjectNamespace<Company>;
  /** Whoever holds it can enrol a machine as an owner. Unset, nobody can. */
  SETUP_TOKEN?: string;
}
