import { z } from 'zod';
import { ApiError, messageOf } from './errors.ts';
import { LIMITS } from './limits.ts';
import { truncate } from './text.ts';

const SHOWN_ISSUES = 5;
const SHOWN_CHARS = 1000;

/** Validates `value`, or refuses it with a message naming each wrong field of `what`. */
export function parse<S extends z.ZodType>(schema: S, value: unknown, what: string): z.output<S> {
  const result = schema.safeParse(value, { error: sayWhenMissing });
  if (result.success) return result.data;
  throw new ApiError('invalid_request', `Invalid ${what}: ${describeIssues(result.error)}`);
}

export function describeIssues({ issues }: z.ZodError): string {
  return issues
    .slice(0, SHOWN_ISSUES)
    .map((issue) => {
      const why = (issue.code === 'invalid_key' && issue.issues[0]?.message) || issue.message;
      // Both can quote the sender's own keys, which may be of any length.
      const [where, what] = [z.core.toDotPath(issue.path), why].map((text) => truncate(text, SHOWN_CHARS));
      return where ? `${where}: ${what}` : what;
    })
    .join('; ');
}

function sayWhenMissing(issue: z.core.$ZodRawIssue): string | undefined {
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
