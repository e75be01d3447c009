import { posix } from 'node:path';
import { LIMITS } from '@company-agents/shared/limits';
import { isRealFolder } from '../../workspace/files.ts';
import { splitFrontMatter, type WorkspaceReader } from './files.ts';

/** These may be in any folder, and apply to the files under it. */
export const RULE_FILES = ['AGENTS.md', 'CLAUDE.md'];
const TOP_FILES = [...RULE_FILES, '.claude/CLAUDE.md', 'CLAUDE.local.md'];
const RULES_FOLDER = '.claude/rules';

const CODE = /```[\s\S]*?```|`[^`\n]*`/g;
const IMPORT = /(?<=^|\s)@((?:\\ |[^\s#])+)/g;
/** As in Claude Code. */
const IMPORT_DEPTH = 5;

export interface Rule {
  path: string;
  /** Undefined for a file that is too large, or is not text. */
  text: string | undefined;
  /** The files that it applies to, unless it applies to all. */
  scope: string | undefined;
}

/** A repository's rule files, each followed by what it imports. Those for the whole repository come first. */
export function findRules(reader: WorkspaceReader, nested: string[]): Rule[] {
  const rules = [
    ...TOP_FILES.flatMap((path) => withImports(reader, { path, scope: undefined })),
    ...markdownUnder(reader, RULES_FOLDER).flatMap((path) => {
      const { paths } = splitFrontMatter(reader.text(path) ?? '').fields;
      return withImports(reader, {
        path,
        scope: paths ? [paths].flat().join(', ') : undefined,
      });
    }),
    ...nested
      .filter((path) => !TOP_FILES.includes(path))
      .flatMap((path) => {
        const folder = posix.dirname(path).replace(/\/\.claude$/, '');
        return withImports(reader, { path, scope: `${folder}/**` });
      }),
  ];
  return rules.toSorted((a, b) => Number(Boolean(a.scope)) - Number(Boolean(b.scope)));
}

function withImports(
  reader: WorkspaceReader,
  rule: Omit<Rule, 'text'>,
  seen = new Set<string>(),
  depth = 0,
): Rule[] {
  const real = reader.resolve(rule.path);
  if (!real || seen.has(real) || isRealFolder(real)) return [];
  seen.add(real);
  const text = reader.text(rule.path)?.replaceAll('\r\n', '\n').trim();
  const imports = depth < IMPORT_DEPTH ? importsOf(rule.path, text ?? '') : [];
  return [
    { ...rule, text },
    ...imports.flatMap((path) => withImports(reader, { ...rule, path }, seen, depth + 1)),
  ];
}

function importsOf(path: string, text: string): string[] {
  const named = [...text.replace(CODE, ' ').matchAll(IMPORT)].map(([, name = '']) =>
    name.replaceAll('\\ ', ' '),
  );
  return [...new Set(named.flatMap((name) => [name, name.replace(/[.,;:)]{1,3}$/, '')]))]
    .filter((name) => !/^[/~]/.test(name))
    .map((name) => posix.join(posix.dirname(path), name))
    .filter((target) => !target.startsWith('../'));
}

function markdownUnder(reader: WorkspaceReader, folder: string, seen = new Set<string>()): string[] {
  const real = reader.resolve(folder);
  if (!real || seen.has(real)) return [];
  seen.add(real);
  return reader
    .list(folder)
    .flatMap((path) => (path.endsWith('.md') ? path : markdownUnder(reader, path, seen)));
}

/**
 * The rules as one text, without those that the runtime loads by itself and without repeats. A file that
 * does not fit is named, for the agent to read.
 */
export function rulesText(rules: Rule[], isLoaded: (rule: Rule) => boolean): string {
  const key = ({ path, text = path }: Rule, scope = '') => `${scope}\0${text}`;
  const given = new Set(rules.filter(isLoaded).map((rule) => key(rule, rule.scope)));
  const [whole, named]: [string[], string[]] = [[], []];
  let bytes = 0;
  for (const rule of rules) {
    const { path, text, scope } = rule;
    if (text === '' || given.has(key(rule)) || given.has(key(rule, scope))) continue;
    given.add(key(rule, scope));
    const title = scope ? `${path} (only for work on ${scope})` : path;
    const size = text === undefined ? Number.POSITIVE_INFINITY : Buffer.byteLength(text);
    if (bytes + size > (scope ? LIMITS.scopedRuleBytes : LIMITS.ruleBytes)) named.push(`- ${title}`);
    else {
      bytes += size;
      whole.push(`### ${title}\n\n${text}`);
    }
  }
  if (named.length)
    whole.push(`### More rules\n\nRead each of these before work that it applies to.\n\n${named.join('\n')}`);
  return whole.length ? ["## The repository's rules", ...whole].join('\n\n') : '';
}
