import { homedir } from 'node:os';
import { join, resolve } from 'node:path';

export type Home = ReturnType<typeof homeAt>;

/** Where everything sits on disk. `docs/configuration.md` describes the main parts. */
export function homeAt(root = process.env.COMPANY_AGENTS_HOME || join(homedir(), '.company-agents')) {
  const instance = resolve(root, 'instances', 'default');
  const inside = (...parts: string[]) => join(instance, ...parts);
  return {
    root: resolve(root),
    instance,
    config: inside('config.json'),
    gateway: inside('gateway.json'),
    connection: inside('connection.json'),
    sessions: inside('sessions.json'),
    defaultCompany: inside('default-company.json'),
    database: inside('db'),
    secrets: inside('secrets'),
    trust: inside('trusted-commands.json'),
    workspaces: inside('runs'),
    locks: inside('locks'),
    processes: inside('processes'),
    outbox: (companyId: string) => inside('data', 'outbox', `${companyId}.jsonl`),
    openCalls: (companyId: string) => inside('data', 'open-calls', companyId),
    runRecords: inside('data', 'runs'),
    mirrors: inside('mirrors'),
    packageCaches: inside('cache', 'packages'),
    scratch: inside('data', 'scratch'),
    gitCache: inside('cache', 'git'),
    services: resolve(root, 'runtime-services'),
    serviceLog: resolve(root, 'service.log'),
  };
}
