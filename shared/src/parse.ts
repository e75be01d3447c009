import { z } from 'zod';
import { ApiError, messageOf } from './errors.ts';
import { describeUnknownKey, type Problem, type ReadOptions, readBySchema } from './input/read.ts';
import { LIMITS } from './limits.ts';
import { truncate } from './text.ts';

const SHOWN_ISSUES = 5;
const SHOWN_CHARS = 1000;

/** Validates `value`, or refuses it with a message naming each wrong field of `what`. */
export function parse<S extends z.ZodType>(schema: S, value: unknown, what: string): z.output<S> {
  const result = schema.safeParse(value, { error: explain });
  if (result.success) return result.data;
  throw new ApiError('invalid_request', `Invalid ${what}: ${describeIssues(result.error)}`);
}

export const describeIssues = ({ issues }: z.ZodError): string =>
  describeProblems(
    issues.slice(0, SHOWN_ISSUES).map((issue) => ({
      path: issue.path,
      message: (issue.code === 'invalid_key' && issue.issues[0]?.message) || issue.message,
    })),
  );

/** As `parse`, for what a person typed: see `readBySchema`. */
export function parseTyped<S extends z.ZodType>(schema: S, input: unknown, what: string): z.output<S> {
  return parse(schema, readOrRefuse(schema, input, what), what);
}

/**
 * `input` as `readBySchema` reads it, or a refusal of its unknown keys and unreadable values. With `warn`,
 * a key that its schema tolerates is a warning.
 */
export function readOrRefuse(
  schema: z.ZodType,
  input: unknown,
  what: string,
  { warn, ...options }: ReadOptions & { warn?(message: string): void } = {},
): unknown {
  const { value, unknownKeys, badValues } = readBySchema(schema, input, options);
  const unknown = unknownKeys.map((key) => ({ ...key, path: key.path.slice(0, -1) }));
  const extra = warn ? unknown.filter(({ tolerated }) => tolerated) : [];
  if (extra.length) warn?.(`Not applied: ${describeProblems(extra)}`);
  const problems = [...unknown.filter((key) => !extra.includes(key)), ...badValues];
  if (problems.length)
    throw new ApiError('invalid_request', `Invalid ${what}: ${describeProblems(problems)}`);
  return value;
}

export function describeProblems(problems: Problem[]): string {
  return problems
    .slice(0, SHOWN_ISSUES)
    .map(({ path, message }) => {
      // Both can quote the sender's own keys, which may be of any length.
      const [where, what] = [z.core.toDotPath(path), message].map((text) => truncate(text, SHOWN_CHARS));
      return where ? `${where}: ${what}` : what;
    })
    .join('; ');
}

function explain(issue: z.core.$ZodRawIssue): string | undefined {
  if (issue.code === 'unrecognized_keys' && issue.inst instanceof z.ZodObject) {
    const schema = issue.inst;
    const keys = issue.keys.slice(0, SHOWN_ISSUES);
    return keys.map((key) => describeUnknownKey(key, schema).message).join(' ');
  }
  return issue.code === 'invalid_type' && issue.input === undefined ? 'is required' : undefined;
}

/** `JSON.parse` with limits, so that the value can neither overflow the stack nor fill the memory. */
export function parseJson(text: string, what: string): unknown {
  const { depth, values } = measure(text);
  if (depth > LIMITS.jsonDepth) {
    throw new ApiError('too_large', `The ${what} is nested more than ${LIMITS.jsonDepth} levels deep.`);
  }
  if (values > LIMITS.jsonValues) {
    throw new ApiError('too_large', `The ${what} holds more than ${LIMITS.jsonValues} values.`);
  }
  try {
    return JSON.parse(text);
  } catch (error) {
    throw new ApiError('invalid_request', `The ${what} is not valid JSON: ${messageOf(error)}`);
  }
}

export const nestsDeeperThan = (json: string, limit: number): boolean => measure(json).depth > limit;

/** Every value in a list or an object comes after an opening bracket or a comma. */
function measure(json: string): { depth: number; values: number } {
  let [open, depth, values] = [0, 0, 0];
  let inString = false;
  for (let index = 0; index < json.length; index++) {
    const char = json[index];
    if (inString) {
      if (char === '\\') index++;
      else if (char === '"') inString = false;
    } else if (char === '"') inString = true;
    else if (char === ',') values++;
    else if (char === ']' || char === '}') open--;
    else if (char === '[' || char === '{') {
      values++;
      depth = Math.max(depth, ++open);
    }
  }
  return { depth, values };
}
