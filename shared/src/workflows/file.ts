import { isMap, isNode, isScalar } from 'yaml';
import type { z } from 'zod';
import { ApiError, messageOf } from '../errors.ts';
import { LIMITS } from '../limits.ts';
import { lineAt } from '../text.ts';
import { WORKFLOW_LIMITS } from '../workflow-limits.ts';
import { readYaml } from '../yaml.ts';
import { type WorkflowFile, workflowFile } from './file-schema.ts';

const SHOWN_PROBLEMS = 20;
/** Finding the line of one takes a pass over the file. */
const PLACED_PROBLEMS = 200;
const QUOTE_IT =
  'Check the indentation, and put quotes around text that has ": " in it or starts with {, [, * or !.';

export type Path = PropertyKey[];

/** A mistake, at a place in the file. `near` is text to point at within a value of many lines. */
export interface Problem {
  path: Path;
  message: string;
  near?: string;
}

export interface ReadFile {
  file: WorkflowFile;
  /** An error that lists `problems` as `file:line: what and remedy`. */
  refuse(problems: Problem[]): ApiError;
}

/** Parses a workflow file and checks its shape. */
export function readWorkflowFile(source: string, fileName: string): ReadFile {
  const listed = (found: { line: number; message: string }[]) => {
    const lines = found
      .toSorted((a, b) => a.line - b.line)
      .map(({ line, message }) => `${fileName}:${line}: ${message}`);
    return new ApiError('invalid_request', lines.slice(0, SHOWN_PROBLEMS).join('\n'));
  };
  const at = (offset: number, message: string) => listed([{ line: lineAt(source, offset), message }]);
  if (new TextEncoder().encode(source).length > WORKFLOW_LIMITS.sourceBytes)
    throw at(
      0,
      `The file is over the limit of ${WORKFLOW_LIMITS.sourceBytes} bytes. Move long text into files.`,
    );

  const document = readYaml(source, LIMITS.jsonDepth, at);
  const [broken] = [...document.errors, ...document.warnings];
  if (broken) {
    const message =
      broken.code === 'MULTIPLE_DOCS'
        ? 'A file holds one workflow. Split it at the ---.'
        : `${broken.message}. ${QUOTE_IT}`;
    throw at(broken.pos[0], message);
  }

  const offsetOf = ({ path, near }: Omit<Problem, 'message'>): number => {
    if (!path.length) return document.contents?.range[0] ?? 0;
    const [node, parent] = [document.getIn(path, true), document.getIn(path.slice(0, -1), true)];
    const within = near && isNode(node) && node.range ? source.indexOf(near, node.range[0]) : -1;
    if (within >= 0) return within;
    const key =
      isMap(parent) && parent.items.find(({ key }) => isScalar(key) && key.value === path.at(-1))?.key;
    const found = key || node;
    return (isNode(found) ? found.range?.[0] : undefined) ?? offsetOf({ path: path.slice(0, -1) });
  };
  const refuse = (problems: Problem[]) =>
    listed(
      problems
        .slice(0, PLACED_PROBLEMS)
        .map((problem) => ({ line: lineAt(source, offsetOf(problem)), message: problem.message })),
    );

  let value: unknown;
  try {
    value = document.toJS();
  } catch (error) {
    throw refuse([{ path: [], message: `${messageOf(error)}. ${QUOTE_IT}` }]);
  }
  if (!isMap(document.contents)) throw refuse([{ path: [], message: 'A workflow needs a name and steps.' }]);
  const parsed = workflowFile.safeParse(value, { reportInput: true });
  if (!parsed.success) throw refuse(parsed.error.issues.flatMap((issue) => explain(issue)));
  return { file: parsed.data, refuse };
}

function explain(issue: z.core.$ZodIssue, outer: Path = []): Problem[] {
  const path = [...outer, ...issue.path];
  const field = String(path.findLast((part) => typeof part === 'string') ?? 'workflow');
  if (issue.code === 'unrecognized_keys') {
    return issue.keys.map((key) => ({
      path: [...path, key],
      message: `Unknown field "${key}". Remove it, or see the fields with: company-agents workflow schema`,
    }));
  }
  if (
    issue.code === 'invalid_union' &&
    typeof issue.input === 'object' &&
    issue.errors[1]?.[0]?.path.length
  ) {
    return issue.errors[1].flatMap((inner) => explain(inner, path));
  }
  if (issue.code === 'invalid_type' && issue.input === undefined)
    return [{ path, message: `Add "${field}": it is required.` }];
  if (issue.code === 'invalid_type' && issue.input === null)
    return [{ path, message: `${field}: it is empty. Give it a value, or remove it.` }];
  const unquoted = issue.code === 'invalid_type' && issue.expected === 'string' ? ' Put it in quotes.' : '';
  const why = issue.code === 'invalid_key' ? issue.issues[0]?.message : issue.message;
  return [{ path, message: `${field}: ${why}.${unquoted}` }];
}
