import { z } from 'zod';
import { ApiError } from '../errors.ts';
import { truncate } from '../text.ts';
import { bareSchema, kindOf } from '../value-kinds.ts';
import { didYouMean, findName, nearestName } from './names.ts';
import { readScalar, type ScalarOptions } from './scalars.ts';
import { parseZone } from './times.ts';
import { parseList } from './values.ts';

export type Path = PropertyKey[];

/** A mistake, at a place in the input. `near` is text to point at within a value of many lines. */
export interface Problem {
  path: Path;
  message: string;
  near?: string;
}

/** A key that its schema does not have. `meant` is the nearest one that it has, there or one level down. */
export interface UnknownKey extends Problem {
  meant: string | undefined;
  /** Its schema is not strict, and would drop it. */
  tolerated?: boolean;
}

export interface Reading {
  /** The input with each value as its schema wants it, and without the unknown keys. */
  value: unknown;
  unknownKeys: UnknownKey[];
  badValues: Problem[];
}

export interface ReadOptions extends ScalarOptions {
  /** Takes `Task_ID` for `taskId`. Otherwise it is an unknown key. */
  anySpelling?: boolean;
}

/** Finding the nearest name and the line of one takes time, and nobody reads more. */
const MOST_PROBLEMS = 200;
/** Lists of free text, such as a command's arguments, are not split at commas. These hold names. */
const NAMES_KEY = /(tools|approvals?|catalogs|paysFor|allowedRepositories|^copy)$/i;

const isMapping = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

/**
 * Reads what a person wrote by walking its schema, so that every key of every format is read the same
 * way: `$5`, `2 hours`, `High` and `a, b` become what the schema wants, and each key that the schema lacks
 * is reported. The result has still to be validated.
 */
export function readBySchema(schema: z.ZodType, input: unknown, options: ReadOptions = {}): Reading {
  const reading: Reading = { value: undefined, unknownKeys: [], badValues: [] };
  reading.value = read(schema, input, [], { ...options, reading });
  return reading;
}

interface Walk extends ReadOptions {
  reading: Reading;
}

function read(wrapped: z.ZodType, value: unknown, path: Path, walk: Walk): unknown {
  if (value === null || value === undefined) return value;
  const schema = bareSchema(wrapped);
  if (schema instanceof z.ZodUnion) return readUnion(schema, value, path, walk);
  if (schema instanceof z.ZodObject) return isMapping(value) ? readObject(schema, value, path, walk) : value;
  if (schema instanceof z.ZodRecord) {
    if (!isMapping(value)) return value;
    const item = schema.valueType as z.ZodType;
    return Object.fromEntries(
      Object.entries(value).map(([key, each]) => [key, read(item, each, [...path, key], walk)]),
    );
  }
  const key = String(path.findLast((part) => typeof part === 'string') ?? '');
  if (schema instanceof z.ZodArray) {
    const item = schema.element as z.ZodType;
    const splits = typeof value === 'string' && !walk.keepTypes && (NAMES_KEY.test(key) || isName(item));
    const items = splits ? parseList(value) : value;
    return Array.isArray(items) ? items.map((each, at) => read(item, each, [...path, at], walk)) : value;
  }
  try {
    return readScalar(schema, value, key, walk);
  } catch (error) {
    if (!(error instanceof ApiError)) throw error;
    const { badValues } = walk.reading;
    if (badValues.length < MOST_PROBLEMS) badValues.push({ path, message: error.message });
    return value;
  }
}

/** Whether its values have a set form, as names and paths do. */
function isName(item: z.ZodType): boolean {
  const schema = bareSchema(item);
  if (schema instanceof z.ZodUnion) return schema.options.every((option) => isName(option as z.ZodType));
  if (schema instanceof z.ZodEnum || kindOf(schema)) return true;
  return schema.def.type === 'string' && !schema.safeParse('..: two words').success;
}

function readObject(schema: z.ZodObject, value: Record<string, unknown>, path: Path, outer: Walk) {
  const { shape } = schema;
  const { catchall } = schema.def;
  const takesAnyKey = catchall !== undefined && !(catchall instanceof z.ZodNever);
  const walk = 'timezone' in shape ? { ...outer, zone: zoneIn(value) ?? outer.zone } : outer;
  const { unknownKeys } = walk.reading;
  const entries = Object.entries(value).flatMap(([typed, each]) => {
    const respelt = walk.anySpelling ? findName(typed, Object.keys(shape)) : undefined;
    const key = respelt && !Object.hasOwn(value, respelt) ? respelt : typed;
    if (Object.hasOwn(shape, key)) return [[key, read(shape[key], each, [...path, typed], walk)]];
    if (takesAnyKey) return [[key, each]];
    if (unknownKeys.length < MOST_PROBLEMS)
      unknownKeys.push({ path: [...path, key], tolerated: !catchall, ...describeUnknownKey(key, schema) });
    return [];
  });
  return Object.fromEntries(entries);
}

function zoneIn({ timezone }: Record<string, unknown>): string | undefined {
  try {
    return typeof timezone === 'string' ? parseZone(timezone) : undefined;
  } catch {
    // It is reported when its own key is read.
    return undefined;
  }
}

/** Says that `key` is unknown, and which key was meant or else which there are. */
export function describeUnknownKey(key: string, schema: z.ZodObject): Omit<UnknownKey, 'path'> {
  const known = Object.keys(schema.shape).filter((name) => name !== '$schema');
  const nested = known.flatMap((outer) =>
    keysOf(schema.shape[outer])
      .filter((inner) => findName(key, [inner]))
      .map((inner) => `${outer}.${inner}`),
  );
  const meant = findName(key, known) ?? nested[0] ?? nearestName(key, known);
  const advice = meant
    ? `Did you mean "${meant}"?`
    : `Remove it${known.length ? `, or use one of: ${known.join(', ')}` : ''}.`;
  return { meant, message: `Unknown field "${truncate(key, 100)}". ${advice}` };
}

function keysOf(wrapped: z.ZodType): string[] {
  const schema = bareSchema(wrapped);
  if (schema instanceof z.ZodUnion) return schema.options.flatMap((option) => keysOf(option as z.ZodType));
  return schema instanceof z.ZodObject ? Object.keys(schema.shape) : [];
}

function readUnion(schema: z.ZodUnion, value: unknown, path: Path, walk: Walk): unknown {
  const options = schema.options as z.ZodType[];
  if (schema instanceof z.ZodDiscriminatedUnion) return readTagged(schema, value, path, walk);
  if (typeof value !== 'object' && !options.some(kindOf) && schema.safeParse(value).success) return value;
  const attempts = options
    .filter((option) => isMapping(value) === ['object', 'record'].includes(bareSchema(option).def.type))
    .map((option) => {
      const reading: Reading = { value: undefined, unknownKeys: [], badValues: [] };
      reading.value = read(option, value, path, { ...walk, reading });
      return { ...reading, valid: option.safeParse(reading.value).success };
    });
  const best =
    attempts.find(({ valid, unknownKeys }) => valid && !unknownKeys.length) ??
    attempts.find(({ valid }) => valid) ??
    attempts[0];
  walk.reading.unknownKeys.push(...(best?.unknownKeys ?? []));
  walk.reading.badValues.push(...(best?.badValues ?? []));
  return best ? best.value : value;
}

/** A union whose options are told apart by one key, such as a trigger's `kind`. */
function readTagged(schema: z.ZodDiscriminatedUnion, value: unknown, path: Path, walk: Walk): unknown {
  if (!isMapping(value)) return value;
  const tag = schema.def.discriminator;
  const option = (schema.options as z.ZodObject[]).find(({ shape }) => {
    const typed = readScalar(bareSchema(shape[tag]), value[tag], tag, walk);
    return shape[tag].safeParse(typed).success;
  });
  if (option) return readObject(option, value, path, walk);
  const misspelt = Object.keys(value).find((key) => key !== tag && didYouMean(key, [tag]));
  if (misspelt === undefined || tag in value) return value;
  const message = `Unknown field "${truncate(misspelt, 100)}". Did you mean "${tag}"?`;
  walk.reading.unknownKeys.push({ path: [...path, misspelt], meant: tag, message });
  return value;
}
