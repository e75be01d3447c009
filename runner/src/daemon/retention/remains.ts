import { existsSync } from 'node:fs';
import type { Home } from '../../base/paths.ts';
import type { LiveConfig } from '../../config/live.ts';
import type { Supervisor } from '../../host/processes/supervisor.ts';
import { detectSandbox } from '../../host/sandbox/detect.ts';
import { resolveBase } from '../../workspace/branch.ts';
import { cloneFile } from '../../workspace/clone-record.ts';
import type { Site } from '../../workspace/inspector.ts';
import { Mirror } from '../../workspace/mirror.ts';
import type { Remains } from '../../workspace/reading.ts';
import { workspaceFiles } from '../../workspace/records.ts';
import { runFiles } from '../../workspace/run-records.ts';
import { WorkflowWorkspace } from '../../workspace/workflow-workspace.ts';
import type { LocalWorkspace } from './inventory.ts';

export interface SiteParts {
  home: Home;
  supervisor: Supervisor;
  config: LiveConfig;
}

/** Outside a run, nobody knows whether a workspace's agent was confined, so the runner's git is wherever it can be. */
export async function confinedSite({ home, supervisor, config }: SiteParts): Promise<Site> {
  const { sandbox } = config.current;
  const tool = sandbox.mode === 'off' ? undefined : await detectSandbox();
  return { home, supervisor, sandbox: tool && 'bin' in tool ? { tool, config: sandbox } : undefined };
}

/** The store that saved work builds on. One that has been cleared away is fetched or rebuilt. */
export async function storeBehind(
  site: Site,
  source: { address: string | null; base: string | null } | undefined,
  sharedId: string | undefined,
): Promise<string | undefined> {
  if (source?.address) {
    const mirror = Mirror.of(site, source.address);
    if (!source.base || !(await mirror.repo.findCommit(source.base))) await mirror.fetch();
    return mirror.repo.dir;
  }
  const record = sharedId && workspaceFiles(site.home, sharedId).read();
  return record
    ? (await new WorkflowWorkspace(site.home, sharedId, record).openStore(site)).mirror.repo.dir
    : undefined;
}

/** All that this machine has of a workspace, for `Reading`. */
export async function remainsOf(site: Site, { id, path, runs, shared }: LocalWorkspace): Promise<Remains> {
  const { home } = site;
  const folder = existsSync(path) ? path : undefined;
  const bundles = runs
    .filter(({ workspacePath }) => workspacePath === path)
    .map((run) => runFiles(home, run.id).bundle);
  if (!shared) {
    const clone = cloneFile(home, path).read();
    const source =
      runs.findLast((run) => run.source)?.source ?? (clone && { address: clone.address, base: clone.floor });
    return { folder, bundles, base: source?.base, store: await storeBehind(site, source, undefined) };
  }
  const files = workspaceFiles(home, id);
  const store = await storeBehind(site, { address: shared.remote?.url ?? null, base: shared.base }, id);
  const { base, head, remote } = files.read() ?? shared;
  // A record of 0.1.0 loses its base when its folder goes.
  const start = base ?? (store && remote && (await baseOf(Mirror.of(site, remote.url), remote.base, head)));
  return { folder, bundles: [...bundles, files.bundle], store, base: start, finished: head };
}

async function baseOf(mirror: Mirror, name: string | null, head: string | null): Promise<string | undefined> {
  const { commit } = await resolveBase(mirror, name ?? (await mirror.defaultBranch()));
  return head && (await mirror.repo.findCommit(head)) ? mirror.repo.mergeBase(commit, head) : commit;
}
