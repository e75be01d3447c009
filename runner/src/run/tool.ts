import { ApiError } from '@company-agents/shared/errors';
import { readBySchema, type UnknownKey } from '@company-agents/shared/input/read';
import { describeProblems, parse } from '@company-agents/shared/parse';
import { z } from 'zod';
import type { RunHandle } from './handle.ts';

/** Something an agent can call, over MCP or stdio alike. */
export interface Tool {
  name: string;
  description: string;
  /** The JSON Schema of its arguments. */
  inputSchema(): Record<string, unknown>;
  /** The same, for a tool that the runner defines itself. */
  input?: z.ZodObject;
  /** It costs money, so a hard budget breach refuses it. */
  priced?: boolean;
  /** No policy can take it away: without it a run could not read its task or end. */
  essential?: boolean;
  /** An `ApiError` or `UserError` that it throws is shown to the agent. */
  run(run: RunHandle, args: unknown): unknown;
}

/** A tool whose arguments a zod schema checks and describes. */
export function defineTool<S extends z.ZodObject>({
  input,
  run: perform,
  ...about
}: Omit<Tool, 'inputSchema' | 'input' | 'run'> & {
  input: S;
  run(run: RunHandle, args: z.output<S>): unknown;
}): Tool {
  let jsonSchema: Record<string, unknown> | undefined;
  return {
    ...about,
    input,
    inputSchema: () => (jsonSchema ??= schemaForModel(input)),
    run(run, args) {
      const what = `arguments for ${about.name}`;
      const { value, unknownKeys, badValues } = readBySchema(input, args, {
        anySpelling: true,
        quotedText: true,
      });
      // A slip may have lost a limit, such as a budget. An essential tool is let through, so that a run can end.
      const slips = about.essential ? [] : unknownKeys.filter((key) => standsForMissing(key, value));
      if (slips.length || badValues.length)
        throw new ApiError(
          'invalid_request',
          `Invalid ${what}: ${describeProblems([...slips, ...badValues])}`,
        );
      const checked = parse(input, value, what);
      if (!unknownKeys.length) return perform(run, checked);
      const warning = `These ${what} were not applied: ${describeProblems(unknownKeys)}`;
      run.log.write('system', warning);
      const warned = (result: unknown) =>
        result?.constructor === Object ? { warning, ...(result as object) } : result;
      const result = perform(run, checked);
      return result instanceof Promise ? result.then(warned) : warned(result);
    },
  };
}

/** Beside the key that it resembles, as `context` does `text`, an unknown key is only an extra one. */
function standsForMissing({ path, meant }: UnknownKey, args: unknown): boolean {
  if (meant === undefined) return false;
  const place = [...path.slice(0, -1), ...meant.split('.')];
  return place.reduce((outer, key) => Object(outer)[key], args) === undefined;
}

/** Every model call pays for the schema, so it leaves out MCP's default dialect and a format's own pattern. */
function schemaForModel(input: z.ZodObject): Record<string, unknown> {
  const { $schema: _, ...schema } = z.toJSONSchema(input, {
    io: 'input',
    override({ jsonSchema }) {
      if (jsonSchema.format === 'uuid') delete jsonSchema.pattern;
    },
  });
  return schema;
}
