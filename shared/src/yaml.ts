import { CST, type Document, isMap, isNode, isScalar, Lexer, Parser, parseDocument, visit } from 'yaml';
import { LIMITS } from './limits.ts';
import { truncate } from './text.ts';

const MOST_LOST = 20;
const LIMIT_KEY = /budget|usd$|tools$|approvals$/i;

/** Makes the error for a problem at an offset in the text. */
type Refuse = (offset: number, problem: string) => Error;

/** Parses YAML in bounded time, memory and stack. Its syntax errors are left in the document. */
export function readYaml(source: string, maxDepth: number, refuse: Refuse): Document.Parsed {
  checkSize(source, maxDepth, refuse);
  // The library's own check for repeated keys takes time that grows with the square of their number.
  const document = parseDocument(source, {
    prettyErrors: false,
    uniqueKeys: false,
    merge: true,
    logLevel: 'error',
  });
  if (document.errors.length) checkPasted(source, refuse);
  else checkKeys(document, refuse);
  keepNumbersAsTyped(document);
  return document;
}

/**
 * YAML reads `1.10` as 1.1, `007` as 7 and `1.000` as 1. Such a value stays text, and `readBySchema` makes
 * a number of it where one is wanted.
 */
export function keepNumbersAsTyped(document: Document): void {
  visit(document, {
    Scalar(_, node) {
      const { value, source, tag } = node;
      if (typeof value !== 'number' || !source || tag || source === '-0' || String(value) === source) return;
      node.value = source;
    },
  });
}

/** Text that a person most likely meant as a value, and that YAML takes for something else. */
export interface LostText {
  offset: number;
  message: string;
  /** Without it the value may mean the opposite, so the file is refused. */
  fatal: boolean;
}

export function findLostText(document: Document, source: string): LostText[] {
  const lost: LostText[] = [];
  const aliased = new Set<string>();
  visit(document, { Alias: (_, alias) => void aliased.add(alias.source) });
  visit(document, {
    Pair(_, { key, value }) {
      if (!isScalar(key) || !isScalar(value) || value.source !== '' || value.type !== 'PLAIN') return;
      const message = `${truncate(String(key.value), 60)} is empty, so it sets no limit.`;
      if (LIMIT_KEY.test(String(key.value)) && lost.length < MOST_LOST)
        lost.push({ offset: key.range?.[0] ?? 0, message, fatal: false });
    },
    Value(_, node) {
      const [offset = 0, end = 0] = node.range ?? [];
      const note = (text: string, what: string, fatal = false) => {
        const message = `YAML takes "${truncate(text, 60)}" for ${what}, and leaves it out. If it is part of the text, put the whole value in quotes.`;
        if (fatal || lost.length < MOST_LOST) lost.push({ offset, message, fatal });
      };
      if (node.tag?.startsWith('!')) note(node.tag, 'a tag', true);
      if (!isScalar(node) || node.type !== 'PLAIN') return;
      if (node.anchor && !aliased.has(node.anchor)) note(`&${node.anchor}`, 'an anchor');
      const [, gap, comment] = source.slice(end, end + 200).match(/^([ \t]*)(#[^\r\n]*)/) ?? [];
      // A real comment has a space after its #, and seldom follows a sentence closely.
      const inSentence = gap === ' ' && /\p{L} +\S*\p{L}/u.test(String(node.value).slice(-200));
      if (comment && (/^#[^\s#]/.test(comment) || inSentence)) note(comment, 'a comment');
    },
  });
  return lost;
}

/** Where the key or item at `path` starts, or else the nearest thing around it. */
export function offsetOfPath(document: Document, path: readonly PropertyKey[]): number {
  if (!path.length) return (isNode(document.contents) && document.contents.range?.[0]) || 0;
  const parent = document.getIn(path.slice(0, -1), true);
  const found = isMap(parent)
    ? parent.items.find(({ key }) => isScalar(key) && String(key.value) === path.at(-1))?.key
    : document.getIn(path, true);
  return (isNode(found) ? found.range?.[0] : undefined) ?? offsetOfPath(document, path.slice(0, -1));
}

/** The library builds a document by recursion, from an object or an error for every token. */
function checkSize(source: string, maxDepth: number, refuse: Refuse): void {
  const parser = new Parser();
  let tokens = 0;
  for (const token of new Lexer().lex(source)) {
    Array.from(parser.next(token));
    if (token !== CST.SCALAR && !token.startsWith(' ') && ++tokens > LIMITS.yamlTokens)
      throw refuse(
        parser.offset,
        `The YAML has more than ${LIMITS.yamlTokens} keys, values, marks and line breaks.`,
      );
    if (parser.stack.length > maxDepth && parser.stack.filter(CST.isCollection).length > maxDepth)
      throw refuse(parser.offset, `The YAML is nested more than ${maxDepth} levels deep.`);
  }
}

/** Names what copying from a chat or a web page leaves behind, which the library reports as something else. */
function checkPasted(source: string, refuse: Refuse): void {
  if (source.trimStart().startsWith('```')) throw refuse(0, 'Remove the ``` lines around the YAML.');
  const space = source.search(/^[ -]*(?:\w[\w-]*:)?\u00A0/m);
  if (space !== -1) throw refuse(space, 'This line has a no-break space. Type a plain space in its place.');
}

function checkKeys(document: Document, refuse: Refuse): void {
  visit(document, {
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
