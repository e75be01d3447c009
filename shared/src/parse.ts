import { z } from 'zod';
import { ApiError, messageOf } from './errors.ts';
import { LIMITS } from './limits.ts';

const SHOWN_ISSUES = 5;

/** Validates `value`, or refuses it with a message naming each wrong field of `what`. */
export function parse<S extends z.ZodType>(schema: S, value: unknown, what: string): z.output<S> {
  const result = schema.safeParse(value, { error: sayWhenMissing });
  if (result.success) return result.data;
  throw new ApiError('invalid_request', `Invalid ${what}: ${describeIssues(result.error)}`);
}

export function describeIssues({ issues }: z.ZodError): string {
  return issues
    .slice(0, SHOWN_ISSUES)
    .map(({ path, message }) => (path.length ? `${z.core.toDotPath(path)}: ${message}` : message))
    .join('; ');
}

function sayWhenMissing(issue: z.core.$ZodRawIssue): string | undefined {
  return issue.code === 'invalid_type' && issue.input === undefined ? 'is required' : undefined;
}

/** `JSON.parse` with a nesting limit, so that later recursion over the value cannot overflow. */
export function parseJson(text: string, what: string): unknown {
  if (nestsDeeperThan(text, LIMITS.jsonDepth)) {
    throw new ApiError('too_large', `The ${what} is nested more than ${LIMITS.jsonDepth} levels deep.`);
  }
  try {
    return JSON.parse(text);
  } catch (error) {
    throw new ApiError('invalid_request', `The ${what} is not valid JSON: ${messageOf(error)}`);
  }
}

export function nestsDeeperThan(json: string, limit: number): boolean {
  let depth = 0;
  let inString = false;
  for (let index = 0; index < json.length; index++) {
    const char = json[index];
    if (inString) {
      if (char === '\\') index++;
      else if (char === '"') inString = false;
    } else if (char === '"') inString = true;
    else if (char === ']' || char === '}') depth--;
    else if ((char === '[' || char === '{') && ++depth > limit) return true;
  }
  return false;
}
