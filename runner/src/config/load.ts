import { statSync } from 'node:fs';
import { LIMITS } from '@company-agents/shared/limits';
import { nestsDeeperThan, parse } from '@company-agents/shared/parse';
import { decodeText } from '@company-agents/shared/text';
import {
  getNodeValue,
  type Node,
  type ParseError,
  parseTree,
  printParseErrorCode,
  stripComments,
} from 'jsonc-parser';
import { UserError } from '../base/errors.ts';
import { readIfExists } from '../base/files.ts';
import { type Config, configFile } from './schema.ts';

/** Reads `config.json`, which may have comments and trailing commas. A missing file counts as empty. */
export function loadConfig(path: string): Config {
  const stats = statSync(path, { throwIfNoEntry: false });
  if (stats && !stats.isFile()) throw new UserError(`${path} is not a file.`);
  if (stats && stats.size > LIMITS.configBytes) {
    throw new UserError(`${path} is over the limit of ${LIMITS.configBytes} bytes.`);
  }
  return parseConfig(decodeText(readIfExists(path) ?? new Uint8Array(), path), path);
}

export function parseConfig(text: string, path: string): Config {
  return parse(configFile, parseConfigText(text, path), path);
}

function parseConfigText(text: string, path: string): unknown {
  if (nestsDeeperThan(stripComments(text), LIMITS.jsonDepth)) {
    throw new UserError(`${path} is nested more than ${LIMITS.jsonDepth} levels deep.`);
  }
  const errors: ParseError[] = [];
  const tree = parseTree(text, errors, { allowTrailingComma: true, allowEmptyContent: true });
  const at = (offset: number) => {
    const lines = text.slice(0, offset).split(/\r\n|\r|\n/);
    return `line ${lines.length}, column ${(lines.at(-1)?.length ?? 0) + 1}`;
  };
  const [error] = errors;
  if (error) {
    const problem = printParseErrorCode(error.error)
      .replace(/\B[A-Z]/g, ' $&')
      .toLowerCase();
    throw new UserError(`${path} is not valid JSON: ${problem} at ${at(error.offset)}.`);
  }
  const repeated = tree && repeatedKey(tree);
  if (repeated)
    throw new UserError(`${path} sets "${repeated.value}" twice; the second is at ${at(repeated.offset)}.`);
  return tree ? getNodeValue(tree) : {};
}

/** JSON lets a later key silently replace an earlier one. */
function repeatedKey({ type, children = [] }: Node): Node | undefined {
  const seen = new Set<unknown>();
  for (const child of children) {
    const key = type === 'object' ? child.children?.[0] : undefined;
    if (key && seen.has(key.value)) return key;
    seen.add(key?.value);
    const deeper = repeatedKey(child);
    if (deeper) return deeper;
  }
  return undefined;
}
