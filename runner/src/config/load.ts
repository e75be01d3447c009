import { statSync } from 'node:fs';
import { readBySchema } from '@company-agents/shared/input/read';
import { LIMITS } from '@company-agents/shared/limits';
import { describeProblems, nestsDeeperThan, parse } from '@company-agents/shared/parse';
import { decodeText, lineAt } from '@company-agents/shared/text';
import {
  findNodeAtLocation,
  getNodeValue,
  type JSONPath,
  type Node,
  type ParseError,
  parseTree,
  printParseErrorCode,
  stripComments,
} from 'jsonc-parser';
import { UserError } from '../base/errors.ts';
import { expandPath } from '../base/expand-path.ts';
import { readIfExists } from '../base/files.ts';
import { type Config, configFile } from './schema.ts';

const SHOWN_PROBLEMS = 10;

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
  const tree = parseConfigText(text, path);
  const { value, unknownKeys, badValues } = readBySchema(configFile, tree ? getNodeValue(tree) : {}, {
    expandPath,
  });
  const problems = [...unknownKeys, ...badValues].slice(0, SHOWN_PROBLEMS).map((problem) => {
    const node = tree && findNodeAtLocation(tree, problem.path as JSONPath);
    return `${path}:${lineAt(text, (node?.parent ?? node)?.offset ?? 0)}: ${describeProblems([problem])}`;
  });
  if (problems.length) throw new UserError(problems.join('\n'));
  return parse(configFile, value, path);
}

function parseConfigText(text: string, path: string): Node | undefined {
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
  return tree;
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
