import { parse } from '@company-agents/shared/parse';
import { z } from 'zod';
import type { RunHandle } from './handle.ts';

/** Something an agent can call, over MCP or stdio alike. */
export interface Tool {
  name: string;
  description: string;
  /** The JSON Schema of its arguments. */
  inputSchema(): Record<string, unknown>;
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
}: Omit<Tool, 'inputSchema' | 'run'> & { input: S; run(run: RunHandle, args: z.output<S>): unknown }): Tool {
  let jsonSchema: Record<string, unknown> | undefined;
  return {
    ...about,
    inputSchema: () => (jsonSchema ??= z.toJSONSchema(input, { io: 'input' })),
    run: (run, args) => perform(run, parse(input, args, `arguments for ${about.name}`)),
  };
}
