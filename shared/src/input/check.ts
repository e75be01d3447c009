import type { z } from 'zod';
import { type Path, type Problem, type ReadOptions, readBySchema } from './read.ts';

/** Reads a file in one of our own formats. `data` is missing if there is any problem, an unknown key included. */
export function readAndCheck<S extends z.ZodType>(
  schema: S,
  input: unknown,
  options?: ReadOptions,
): { value: unknown; data?: z.output<S>; problems: Problem[] } {
  const { value, unknownKeys, badValues } = readBySchema(schema, input, options);
  const unread = badValues.map(({ path, message }) => ({ path, message: `${fieldAt(path)}: ${message}` }));
  const problems: Problem[] = [...unknownKeys, ...unread];
  if (problems.length) return { value, problems };
  const { data, error } = schema.safeParse(value, { reportInput: true });
  return { value, data, problems: error?.issues.flatMap((issue) => explain(issue)) ?? [] };
}

const fieldAt = (path: Path): string =>
  String(path.findLast((part) => typeof part === 'string') ?? 'the file');

function explain(issue: z.core.$ZodIssue, outer: Path = []): Problem[] {
  const path = [...outer, ...issue.path];
  const field = fieldAt(path);
  if (issue.code === 'invalid_union' && typeof issue.input === 'object') {
    const inner = issue.errors.find(([first]) => first?.path.length);
    if (inner) return inner.flatMap((each) => explain(each, path));
  }
  if (issue.code === 'invalid_type' && issue.input === undefined)
    return [{ path, message: `Add "${field}": it is required.` }];
  if (issue.code === 'invalid_type' && issue.input === null)
    return [{ path, message: `${field}: it is empty. Give it a value, or remove it.` }];
  const unquoted = issue.code === 'invalid_type' && issue.expected === 'string' ? ' Put it in quotes.' : '';
  const why = issue.code === 'invalid_key' ? issue.issues[0]?.message : issue.message;
  return [{ path, message: `${field}: ${why}.${unquoted}` }];
}
