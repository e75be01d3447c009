import { parse } from '@company-agents/shared/parse';
import type { z } from 'zod';
import { readStoredJson, refuseNewer } from './stored-json.ts';

type Versioned = z.ZodObject<{ version: z.ZodLiteral<number> }>;

/** Reads a JSON file that the runner wrote itself. Each carries the version of its format. */
export function readStored<S extends Versioned>(path: string, schema: S): z.output<S> | undefined {
  const value = readStoredJson(path, schema.shape.version.value);
  return value === undefined ? undefined : parse(schema, value, path);
}

export function checkStored<S extends Versioned>(path: string, schema: S, value: unknown): z.output<S> {
  refuseNewer(path, schema.shape.version.value, value);
  return parse(schema, value, path);
}
