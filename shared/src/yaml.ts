import { CST, type Document, isScalar, Lexer, Parser, parseDocument, visit } from 'yaml';
import { LIMITS } from './limits.ts';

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
  return document;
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
