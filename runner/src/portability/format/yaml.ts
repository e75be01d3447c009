import { isDeepStrictEqual } from 'node:util';
import { PACKAGE_LIMITS } from '@company-agents/shared/contract/files';
import { messageOf } from '@company-agents/shared/errors';
import { LIMITS } from '@company-agents/shared/limits';
import { nestsDeeperThan } from '@company-agents/shared/parse';
import { Document, isMap, isScalar, parseDocument, stringify, visit } from 'yaml';
import { UserError } from '../../user-error.ts';

export type Dict = Record<string, unknown>;

const STYLE = { lineWidth: 0, aliasDuplicateObjects: false };
const FRONT_MATTER = /^(\s*)---[ \t]*\n(.*?)^(?:---|\.\.\.)[ \t]*(?:\n|(?!.))/ms;
/** Not YAML, but common in published skills, whose usual readers take the line as it is. */
const LOOSE_DESCRIPTION = /^description: +([^\s"'>|[{&*!].*: .*)$(?!\n[ \t]+\S)/m;

export const isDict = (value: unknown): value is Dict =>
  typeof value === 'object' && value !== null && !Array.isArray(value);
export const dictOf = (value: unknown): Dict => (isDict(value) ? value : {});
export const listOf = (value: unknown): unknown[] =>
  value === undefined || value === null ? [] : [value].flat();
/** YAML reads `2024` and `true` as other things than the words that their author meant. */
export const textOf = (value: unknown): string =>
  value === undefined || typeof value === 'object' ? '' : String(value);
export const textsOf = (value: unknown): string[] => listOf(value).map(textOf).filter(Boolean);

/** Reads a mapping. `firstLine` is where the text starts in its file. */
export function parseYaml(text: string, path: string, maxChars: number, firstLine = 1): Dict {
  if (text.length > maxChars)
    throw new UserError(`${path}: its YAML is over the limit of ${maxChars} characters.`);
  const refuse = (offset: number, problem: string) => {
    const line = firstLine + text.slice(0, Math.min(offset, text.trimEnd().length)).split('\n').length - 1;
    return new UserError(`${path}:${line}: ${problem}`);
  };
  // The library's own check for repeated keys takes time that grows with the square of their number.
  const document = parseDocument(text, {
    prettyErrors: false,
    uniqueKeys: false,
    merge: true,
    logLevel: 'error',
  });
  const [error] = document.errors;
  if (error) throw refuse(error.pos[0], `this is not valid YAML. ${error.message}`);
  if (
    !isMap(document.contents) &&
    document.contents?.toString().trim() &&
    document.contents.toJSON() !== null
  )
    throw refuse(0, 'expected fields, as in "name: Example".');
  checkNodes(document, refuse);
  try {
    const json = JSON.stringify(document.toJS({ maxAliasCount: PACKAGE_LIMITS.aliases }) ?? {});
    if (json.length > 4 * maxChars) throw new Error('its aliases expand too far');
    if (nestsDeeperThan(json, LIMITS.jsonDepth / 2))
      throw new Error(`it nests over ${LIMITS.jsonDepth / 2} deep`);
    return JSON.parse(json);
  } catch (cause) {
    throw refuse(0, `this YAML is refused: ${messageOf(cause).split('\n')[0]}.`);
  }
}

function checkNodes(document: Document, refuse: (offset: number, problem: string) => Error): void {
  let aliases = 0;
  visit(document, {
    Alias(_, { range }) {
      if (++aliases > PACKAGE_LIMITS.aliases)
        throw refuse(range?.[0] ?? 0, `there are more than ${PACKAGE_LIMITS.aliases} YAML aliases.`);
    },
    Map(_, { items }) {
      const seen = new Set<unknown>();
      for (const { key } of items) {
        if (!isScalar(key)) continue;
        if (seen.has(key.value)) throw refuse(key.range?.[0] ?? 0, `"${key.value}" is given twice.`);
        seen.add(key.value);
      }
    },
  });
}

export const writeYaml = (value: unknown): string => stringify(value, STYLE);

export interface Markdown {
  /** The front matter as it was written, comments and all. */
  head: string;
  front: Dict;
  body: string;
}

export const trimBody = (text: string): string =>
  text
    .replace(/\r\n?/g, '\n')
    .replace(/^\s*\n/, '')
    .trimEnd();

export function parseMarkdown(text: string, path: string): Markdown {
  if (!/^\s*---[ \t]*\n/.test(text)) return { head: '', front: {}, body: trimBody(text) };
  const match = FRONT_MATTER.exec(text.trimStart());
  if (!match) throw new UserError(`${path}:1: the front matter has no closing --- line.`);
  const [whole, , written = ''] = match;
  const firstLine = text.slice(0, text.indexOf('---')).split('\n').length + 1;
  const head = written.replace(
    LOOSE_DESCRIPTION,
    (_, words) => `description: ${JSON.stringify(words.trim())}`,
  );
  const front = parseYaml(head, path, PACKAGE_LIMITS.frontMatterChars, firstLine);
  return { head, front, body: trimBody(text.trimStart().slice(whole.length)) };
}

/** `head` with only those fields rewritten in which `front` differs from it. */
export function editHead(head: string, front: Dict): string {
  const parsed = parseDocument(head, { merge: true, logLevel: 'error' });
  const document: Document = isMap(parsed.contents) ? parsed : new Document({});
  const before: Dict = JSON.parse(JSON.stringify(document.toJS()));
  const changed = Object.keys({ ...before, ...front }).filter(
    (key) => !isDeepStrictEqual(before[key], front[key]),
  );
  if (!changed.length) return head;
  // A field that is rewritten may hold an anchor that another needs.
  if (/[\s[{,]&\w/.test(head)) return writeYaml(front);
  for (const key of changed) {
    if (front[key] === undefined) document.delete(key);
    else document.set(key, document.createNode(front[key]));
  }
  return document.toString(STYLE);
}

export const writeMarkdown = (head: string, body: string): string =>
  `---\n${head}---\n${body ? `\n${body}\n` : ''}`;

export function getAt(root: unknown, place: string): unknown {
  return place
    .split('.')
    .reduce((value, key) => (isDict(value) && Object.hasOwn(value, key) ? value[key] : undefined), root);
}

/** Sets `a.b.c`. Undefined removes it, with any mapping that this leaves empty below the first. */
export function setAt(root: object, place: string, value: unknown, keepEmpty = true): void {
  const [key = '', ...rest] = place.split('.');
  const holder = root as Dict;
  if (rest.length) {
    if (value === undefined && getAt(root, place) === undefined) return;
    const inner = dictOf(holder[key]);
    setAt(inner, rest.join('.'), value, false);
    if (keepEmpty || Object.keys(inner).length) holder[key] = inner;
    else delete holder[key];
  } else if (value === undefined) delete holder[key];
  else holder[key] = value;
}
