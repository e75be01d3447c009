import { isDeepStrictEqual } from 'node:util';
import { PACKAGE_LIMITS } from '@company-agents/shared/contract/files';
import { messageOf } from '@company-agents/shared/errors';
import { nestsDeeperThan } from '@company-agents/shared/parse';
import { lineAt } from '@company-agents/shared/text';
import { findLostText, keepNumbersAsTyped, readYaml } from '@company-agents/shared/yaml';
import { Document, isMap, isScalar, parseDocument, stringify, visit } from 'yaml';
import { UserError } from '../../base/errors.ts';
import { quoteLooseText } from './loose-text.ts';

export type Dict = Record<string, unknown>;

const STYLE = { lineWidth: 0, aliasDuplicateObjects: false };
// None of these has the `m` flag, under which U+2028 would end a line as well.
const OPENING = /^\s*---[ \t]*\n/;
const CLOSING = /(?<=^|\n)(?:---|\.\.\.)[ \t]*(?:\n|$)/;

export const isDict = (value: unknown): value is Dict =>
  typeof value === 'object' && value !== null && !Array.isArray(value);
export const dictOf = (value: unknown): Dict => (isDict(value) ? value : {});
export const listOf = (value: unknown): unknown[] =>
  value === undefined || value === null ? [] : [value].flat();
/** YAML reads `2024` and `true` as a number and a boolean, where the author meant text. */
export const textOf = (value: unknown): string =>
  value === undefined || typeof value === 'object' ? '' : String(value);
export const textsOf = (value: unknown): string[] => listOf(value).map(textOf).filter(Boolean);

/** Reads a mapping. `firstLine` is where the text starts in its file. */
export function parseYaml(
  text: string,
  path: string,
  maxChars: number,
  firstLine = 1,
  warnings?: string[],
): Dict {
  if (text.length > maxChars)
    throw new UserError(`${path}: its YAML is over the limit of ${maxChars} characters.`);
  const placed = (offset: number, problem: string) =>
    `${path}:${firstLine + lineAt(text, offset) - 1}: ${problem}`;
  const refuse = (offset: number, problem: string) => new UserError(placed(offset, problem));
  const document = readYaml(text, PACKAGE_LIMITS.yamlDepth, refuse);
  const [error] = document.errors;
  if (error) throw refuse(error.pos[0], `this is not valid YAML. ${error.message}`);
  const { contents } = document;
  if (!contents || (isScalar(contents) && !String(contents.value ?? '').trim())) return {};
  if (!isMap(contents) || contents.tag?.endsWith(':set'))
    throw refuse(0, 'expected fields, as in "name: Example".');
  countAliases(document, refuse);
  for (const { offset, message, fatal } of warnings ? findLostText(document, text) : []) {
    if (fatal) throw refuse(offset, message);
    warnings?.push(placed(offset, message));
  }
  try {
    const json = JSON.stringify(document.toJS({ maxAliasCount: PACKAGE_LIMITS.aliases }));
    if (json.length > 4 * maxChars) throw new Error('its aliases expand too far');
    if (nestsDeeperThan(json, PACKAGE_LIMITS.yamlDepth))
      throw new Error(`it nests over ${PACKAGE_LIMITS.yamlDepth} deep`);
    return JSON.parse(json);
  } catch (cause) {
    throw refuse(0, `this YAML is refused: ${messageOf(cause).split('\n')[0]}.`);
  }
}

function countAliases(document: Document, refuse: (offset: number, problem: string) => Error): void {
  let aliases = 0;
  visit(document, {
    Alias(_, { range }) {
      if (++aliases > PACKAGE_LIMITS.aliases)
        throw refuse(range?.[0] ?? 0, `there are more than ${PACKAGE_LIMITS.aliases} YAML aliases.`);
    },
  });
}

export function writeYaml(value: unknown): string {
  const text = stringify(value, STYLE);
  // The library's block style loses the spaces of a value that is all blank lines.
  return readsAs(text, value) ? text : stringify(value, { ...STYLE, blockQuote: false });
}

function readsAs(text: string, value: unknown): boolean {
  const plain = (each: unknown) => JSON.parse(JSON.stringify(each ?? null));
  const document = parseDocument(text, { merge: true, uniqueKeys: false, logLevel: 'error' });
  keepNumbersAsTyped(document);
  try {
    return !document.errors.length && isDeepStrictEqual(plain(document.toJS()), plain(value));
  } catch {
    return false;
  }
}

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

export function parseMarkdown(text: string, path: string, warnings?: string[]): Markdown {
  const [opening] = text.match(OPENING) ?? [];
  if (!opening) return { head: '', front: {}, body: trimBody(text) };
  const rest = text.slice(opening.length);
  const closing = CLOSING.exec(rest);
  if (!closing) throw new UserError(`${path}:1: the front matter has no closing --- line.`);
  const written = rest.slice(0, closing.index);
  const firstLine = opening.split('\n').length;
  const head = written.length > PACKAGE_LIMITS.frontMatterChars ? written : quoteLooseText(written);
  const front = parseYaml(head, path, PACKAGE_LIMITS.frontMatterChars, firstLine, warnings);
  return { head, front, body: trimBody(rest.slice(closing.index + closing[0].length)) };
}

/** `head` with only those fields rewritten in which `front` differs from it. */
export function editHead(head: string, front: Dict): string {
  const parsed = parseDocument(head, { merge: true, logLevel: 'error' });
  const document: Document = isMap(parsed.contents) ? parsed : new Document({});
  const asRead = document.clone();
  keepNumbersAsTyped(asRead);
  const before: Dict = JSON.parse(JSON.stringify(asRead.toJS()));
  const changed = Object.keys({ ...before, ...front }).filter(
    (key) => !isDeepStrictEqual(before[key], front[key]),
  );
  if (!changed.length) return head;
  // A field that is rewritten may hold an anchor that another needs.
  if (/(^|[\s[{,])&[^ \t\n]/.test(head)) return writeYaml(front);
  for (const key of changed) {
    if (front[key] === undefined) document.delete(key);
    else document.set(key, document.createNode(front[key]));
  }
  // Tags and explicit keys do not all survive an edit.
  const edited = document.toString(STYLE);
  return readsAs(edited, front) ? edited : writeYaml(front);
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
