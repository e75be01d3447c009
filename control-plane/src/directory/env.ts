import type { Company } from '../company/object/company.ts';

export interface Env {
  DIRECTORY: D1Database;
  COMPANY: DurableObjectNamespace<Company>;
  /** Whoever holds it can enrol a machine as an owner. Unset, nobody can. */
  SETUP_TOKEN?: string;
}
