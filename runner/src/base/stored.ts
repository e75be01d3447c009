import { messageOf } from '@company-agents/shared/errors';
import { parse } from '@company-agents/shared/parse';
import type { z } from 'zod';
import { UserError } from './errors.ts';
import { readIfExists } from './files.ts';

type Versioned = z.ZodObject<{ version: z.ZodLiteral<number> }>;

/** Reads a JSON file that the runner wrote itself. Each carries the version of its format. */
export function readStored<S extends Versioned>(path: string, schema: S): z.output<S> | undefined {
  const bytes = readIfExists(path);
  if (!bytes) return undefined;
  let value: unknown;
  try {
    value = JSON.parse(bytes.toString());
  } catch (error) {
    throw new UserError(`${path} is damaged: ${messageOf(error)}`);
  }
  return checkStored(path, schema, value);
}

export function checkStored<S extends Versioned>(path: string, schema: S, value: unknown): z.output<S> {
  if (Number((value as { version?: unknown } | null)?.version) > schema.shape.version.value) {
    throw new UserError(`${path} was written by a newer company-agents. Upgrade this one.`);
  }
  return parse(schema, value, path);
}
