import { type SkillSource, skillSource } from '@company-agents/shared/contract/skills';
import { parse } from '@company-agents/shared/parse';
import { type Files, insideRepository, textFile } from '../files.ts';
import type { Doc } from './discover.ts';
import { type Dict, dictOf, editHead, getAt, listOf, type Markdown, textOf, writeMarkdown } from './yaml.ts';

export const SKILL_FILE = 'SKILL.md';

export const sourcesOf = (front: Dict): Dict[] =>
  listOf(getAt(front, 'metadata.sources') ?? front.sources).map(dictOf);

/** Where a reference-only skill has its content. Paperclip's exports mark such a skill with an empty body. */
export function referenceOf({ front, body }: Markdown): Dict | undefined {
  return sourcesOf(front).find(({ usage }) => (usage ? usage === 'referenced' : !body));
}

export function readSkillSource(doc: Doc, warnings: string[]): SkillSource | null {
  const reference = referenceOf(doc);
  if (!reference) return null;
  const { kind } = reference;
  if (kind !== 'github-file' && kind !== 'github-dir') {
    warnings.push(
      `The skill ${doc.slug} has a source of kind "${textOf(kind)}", which is not fetched. Only its stub is used.`,
    );
    return null;
  }
  const given = (key: string) => textOf(reference[key]).trim() || null;
  const commit = given('commit')?.toLowerCase();
  const pinned = commit && /^[0-9a-f]{7,64}$/.test(commit) ? commit : null;
  const source = {
    kind,
    repo: given('repo'),
    path: insideRepository(given('path') ?? '.'),
    commit: pinned,
    ref: pinned ? null : (given('commit') ?? given('trackingRef') ?? given('ref')),
    sha256: given('sha256'),
    blob: given('blob'),
    license: given('license') ?? (textOf(doc.front.license) || null),
    attribution: given('attribution'),
  };
  return parse(skillSource, source, `source in ${doc.path}`);
}

export const describeSource = ({ repo, commit, ref }: SkillSource): string =>
  `${repo}@${commit?.slice(0, 7) ?? ref ?? 'HEAD'}`;

/** A skill's folder, with its SKILL.md changed only in the fields given. */
export function skillFolder({ head, front, body }: Markdown, others: Files, changes: Dict = {}): Files {
  const text = writeMarkdown(editHead(head, { ...front, ...changes }), body);
  return new Map([...others, [SKILL_FILE, textFile(text)]]);
}

/** The skill that every run is given. No other may take its folder. */
export const CORE_SKILL = 'company-agents';
