import { type WorkSettings, workSettings } from '@company-agents/shared/contract/work';
import type { Described } from './discover.ts';
import { PAPERCLIP_SIDECAR } from './layout.ts';
import { type Dict, dictOf, isDict, textOf } from './yaml.ts';

/** The settings that a workspace in `.paperclip.yaml` has a key for. The first key that is filled counts. */
export const WORKSPACE_KEYS = {
  repository: ['repoUrl'],
  base: ['repoRef', 'defaultRef'],
  setup: ['setupCommand'],
} as const;
export const WORKSPACE_SETTINGS = ['repository', 'base', 'setup'] as const;

const workspacesOf = ({ paperclip }: Described) => Object.values(dictOf(paperclip.workspaces)).filter(isDict);

/** A project has one repository here: that of its primary workspace, or else of the first that names one. */
export function mainWorkspace(doc: Described): Dict | undefined {
  const all = workspacesOf(doc);
  return (
    all.find(({ isPrimary }) => /^(true|yes)$/i.test(textOf(isPrimary))) ?? all.find(({ repoUrl }) => repoUrl)
  );
}

/** What a project, task or routine says of work on a repository. Our sidecar wins over Paperclip's. */
export function readWork(doc: Described, isProject: boolean, warnings: string[] = []): WorkSettings {
  const workspace = (isProject && mainWorkspace(doc)) || {};
  const theirs = WORKSPACE_SETTINGS.flatMap((setting) => {
    const key = WORKSPACE_KEYS[setting].find((each) => textOf(workspace[each]).trim());
    if (!key) return [];
    const written = textOf(workspace[key]).trim();
    const { data, error } = workSettings.shape[setting].safeParse(
      setting === 'base' ? written.replace(/^(origin|refs\/heads)\//, '') : written,
    );
    if (error)
      warnings.push(
        `${PAPERCLIP_SIDECAR}: ${key} of ${doc.slug}: ${error.issues[0]?.message}. It is not applied.`,
      );
    return error ? [] : [[setting, data]];
  });
  if (isProject && workspacesOf(doc).length > 1)
    warnings.push(
      `${PAPERCLIP_SIDECAR}: ${doc.slug} has several workspaces. Only its primary one is applied.`,
    );
  return { ...Object.fromEntries(theirs), ...workSettings.parse(doc.own.work ?? {}) };
}
