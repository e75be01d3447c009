import { messageOf } from '@company-agents/shared/errors';
import { UserError } from './errors.ts';
import { readIfExists } from './files.ts';

/** Reads a JSON file that the runner wrote itself, in a format no newer than `version`. */
export function readStoredJson(path: string, version: number): unknown {
  const bytes = readIfExists(path);
  if (!bytes) return undefined;
  let value: unknown;
  try {
    value = JSON.parse(bytes.toString());
  } catch (error) {
    throw new UserError(`${path} is damaged: ${messageOf(error)}`);
  }
  refuseNewer(path, version, value);
  return value;
}

export function refuseNewer(path: string, version: number, value: unknown): void {
  if (Number((value as { version?: unknown } | null)?.version) > version)
    throw new UserError(`${path} was written by a newer company-agents. Upgrade this one.`);
}

type Types = { string: string; number: number };

/** For the few files that every command reads: loading the schema library would double a command's own time. */
export function readStoredFields<Fields extends Record<string, keyof Types>>(
  path: string,
  version: number,
  fields: Fields,
): { [Name in keyof Fields]: Types[Fields[Name]] } | undefined {
  const value = readStoredJson(path, version);
  for (const [name, type] of value === undefined ? [] : Object.entries(fields))
    if (typeof Object(value)[name] !== type)
      throw new UserError(`${path} is damaged: ${name} must be a ${type}.`);
  return value as never;
}
