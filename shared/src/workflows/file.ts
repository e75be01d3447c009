import { type Document, isMap, isNode, isScalar, parseDocument } from 'yaml';
import { z } from 'zod';
import { ApiError, messageOf } from '../errors.ts';
import { readAndCheck } from '../input/check.ts';
import { type Problem, readBySchema } from '../input/read.ts';
import { LIMITS } from '../limits.ts';
import { lineAt } from '../text.ts';
import { WORKFLOW_LIMITS } from '../workflow-limits.ts';
import { findLostText, offsetOfPath, readYaml } from '../yaml.ts';
import { type WorkflowFile, workflowFile } from './file-schema.ts';

const SHOWN_PROBLEMS = 20;
/** Finding the line of one takes a pass over the file. */
const PLACED_PROBLEMS = 200;
const QUOTE_IT =
  'Check the indentation, and put quotes around text that has ": " in it or starts with {, [, * or !.';

export interface ReadFile {
  file: WorkflowFile;
  /** Each as `file:line: what and remedy`. */
  warnings: string[];
  /** An error that lists `problems` as `file:line: what and remedy`. */
  refuse(problems: Problem[]): ApiError;
}

/** Parses a workflow file and checks its shape. */
export function readWorkflowFile(text: string, fileName: string, zone = 'UTC'): ReadFile {
  // YAML allows a lone carriage return as a line break, but the parser does not.
  const source = text.replace(/\r(?!\n)/g, '\n');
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

  const lost = findLostText(document, source);
  const fatal = lost.find((each) => each.fatal);
  if (fatal) throw at(fatal.offset, fatal.message);

  const offsetOf = ({ path, near }: Problem): number => {
    const node = document.getIn(path, true);
    const within = near && isNode(node) && node.range ? source.indexOf(near, node.range[0]) : -1;
    return within >= 0 ? within : offsetOfPath(document, path);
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
  const { data: file, problems } = readAndCheck(workflowFile, value, { zone });
  if (!file) throw refuse(problems);
  const unclear = Object.keys(file.inputs).flatMap((name) => readDefault(name, file, document));
  if (unclear.length) throw refuse(unclear);
  return { file, refuse, warnings: lost.map(({ offset, message }) => at(offset, message).message) };
}

/** Gives an input's default the type that the input declares, or else the one that a condition needs. */
function readDefault(name: string, { inputs, steps }: WorkflowFile, document: Document): Problem[] {
  const [input, path] = [inputs[name], ['inputs', name, 'default']];
  if (typeof input?.default !== 'string') return [];
  if (input.type) {
    input.default = readBySchema(z[input.type](), input.default).value as string | number | boolean;
    return [];
  }
  const reads = new RegExp(String.raw`inputs\.${name}(?![\p{L}\p{N}_-])`, 'u');
  const clauses = steps.flatMap((step) => step.if?.split(/&&|\|\|/) ?? []);
  if (!clauses.some((clause) => reads.test(clause) && !/['"]|\bcontains\b/.test(clause))) return [];
  const node = document.getIn(path, true);
  if (isScalar(node) && node.type === 'PLAIN' && Number.isFinite(Number(input.default)))
    input.default = Number(input.default);
  if (!/^(no|off)$/i.test(String(input.default))) return [];
  // As text it would hold in the condition.
  const message = `"${input.default}" is ambiguous. Write false, or add "type: string" to keep it as text.`;
  return [{ path, message }];
}

/** Whether YAML took the `!` of a step's `if` for a tag. Release 0.1.0 stored such a condition without it. */
export function lostItsNegation(source: string, step: number): boolean {
  const node = parseDocument(source).getIn(['steps', step, 'if'], true);
  return isNode(node) && Boolean(node.tag?.startsWith('!'));
}
