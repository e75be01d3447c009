import { isDeepStrictEqual } from 'node:util';
import type { WorkSettings, WorkSpec } from '@company-agents/shared/contract/work';
import { localPathOf } from '@company-agents/shared/repositories';
import { mainWorkspace, readWork, WORKSPACE_KEYS, WORKSPACE_SETTINGS } from '../format/work.ts';
import { type Dict, dictOf, setAt } from '../format/yaml.ts';
import { withoutCredentials } from '../sources/address.ts';
import type { Draft, Exported } from './draft.ts';
import { holdsCredential, holdsPathOrCredential } from './scrub.ts';

type WithWork = Draft<Exported & { work?: WorkSpec | null }>;

/** Writes the repository settings that were given for a record itself, where an import of its document would get them wrong. */
export function writeWorkSettings(draft: WithWork, agents: Draft[], warnings: string[]): void {
  // A record that never had any keeps what its package said, which an earlier release did not apply.
  if (!draft.record.work?.own) return;
  const isProject = draft.kind === 'project';
  const live = portable(draft, draft.record.work.own, agents, warnings);
  const stated = readWork(draft, isProject);
  if (isDeepStrictEqual(live, stated)) return;

  const workspace = isProject && (mainWorkspace(draft) ?? (live.repository && addWorkspace(draft)));
  for (const setting of workspace ? WORKSPACE_SETTINGS : []) {
    // Paperclip's sidecar never holds a path, so a command that has one stays in ours.
    const value = live[setting] && !holdsPathOrCredential(live[setting]) ? live[setting] : undefined;
    if (value) delete live[setting];
    if (!workspace || (value === stated[setting] && !(setting in dictOf(draft.own.work)))) continue;
    for (const key of WORKSPACE_KEYS[setting]) delete workspace[key];
    setAt(workspace, WORKSPACE_KEYS[setting][0], value);
    workspace.isPrimary = true;
  }
  setAt(draft.own, 'work', Object.keys(live).length ? live : undefined);
}

function addWorkspace({ paperclip, slug }: Draft): Dict {
  const workspace = { name: slug, sourceType: 'git_repo', isPrimary: true };
  paperclip.workspaces = { ...dictOf(paperclip.workspaces), [slug]: workspace };
  return workspace;
}

/** The settings without what means nothing, or must not be seen, outside this company. */
function portable(
  { kind, slug }: Draft,
  own: WorkSettings,
  agents: Draft[],
  warnings: string[],
): WorkSettings {
  // Null lifts a project's setting, so on a project it says nothing.
  const work: WorkSettings = Object.fromEntries(
    Object.entries(own).filter(([, value]) => value !== null || kind !== 'project'),
  );
  if (work.repository) work.repository = withoutCredentials(work.repository);
  for (const key of ['repository', 'setup', 'check'] as const) {
    const value = work[key];
    if (!value || !(holdsCredential(value) || (key === 'repository' && localPathOf(value)))) continue;
    delete work[key];
    warnings.push(`${slug}: left out as a secret or a path of this machine: work.${key}.`);
  }
  if (work.reviewer && work.reviewer !== 'person') {
    const reviewer = agents.find(({ record }) => record.id === work.reviewer);
    if (!reviewer)
      warnings.push(`${slug}: its reviewer is not exported, so a person reviews in the package.`);
    work.reviewer = reviewer?.slug ?? 'person';
  }
  return work;
}
