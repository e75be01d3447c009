import { z } from 'zod';
import { parseUsd } from '../money/dollars.ts';
import { kindOf } from '../value-kinds.ts';
import { findName } from './names.ts';
import { parseDay, parseTime, parseZone } from './times.ts';
import { parseBoolean, parseDuration, parseNumber, type TimeUnit } from './values.ts';

export interface ScalarOptions {
  /** A program wrote it, so text is not turned into a number or a list, nor the other way round. */
  keepTypes?: boolean;
  /** A number or a boolean is not taken for text, since JSON has no unquoted text as YAML does. */
  quotedText?: boolean;
  /** The zone of a time that names none, unless a `timezone` stands beside it. */
  zone?: string;
  /** Fills in `~` and variables. Only a machine can. */
  expandPath?(path: string): string;
}

/** A number's unit is the end of its key, so a new key needs no mark. */
const UNIT_BY_KEY: [RegExp, TimeUnit][] = [
  [/Sec(onds)?$/, 's'],
  [/Ms$/, 'ms'],
  [/Days$/, 'd'],
];
const USD_KEY = /^usd|Usd$/;
/** Ways in which YAML writes a number, and which a person does not type for an amount. */
const YAML_NUMBER = /^(\+\d+|\d+(\.\d*)?e[+-]?\d+|0x[\da-f]+|0o[0-7]+)$/i;

/** One value as its schema wants it. It throws if the value is ambiguous, and leaves any other mistake to the schema. */
export function readScalar(schema: z.ZodType, value: unknown, key: string, options: ScalarOptions): unknown {
  const { keepTypes, quotedText = keepTypes } = options;
  if (typeof value === 'number' || typeof value === 'boolean')
    return schema.def.type === 'string' && !quotedText ? String(value) : value;
  if (typeof value !== 'string') return value;
  if (schema instanceof z.ZodEnum || schema instanceof z.ZodLiteral) {
    const choices: unknown[] = schema instanceof z.ZodEnum ? schema.options : [...schema.values];
    const allowed = choices.filter((choice) => !keepTypes || typeof choice === 'string');
    // YAML's `1.0` arrives as it was typed.
    const found = findName(value.replace(/^(\d+)\.0*$/, '$1'), allowed.map(String));
    return allowed.find((choice) => String(choice) === found) ?? value;
  }
  if (schema.def.type === 'string') return readText(schema, value, options);
  if (keepTypes) return value;
  if (schema.def.type === 'boolean') return parseBoolean(value);
  if (schema.def.type !== 'number') return value;
  if (YAML_NUMBER.test(value)) return Number(value);
  if (kindOf(schema) === 'usd' || USD_KEY.test(key)) return parseUsd(value);
  const unit = kindOf(schema) === 'seconds' ? 's' : UNIT_BY_KEY.find(([ending]) => ending.test(key))?.[1];
  return unit ? parseDuration(value, unit) : parseNumber(value);
}

function readText(schema: z.ZodType, text: string, { zone, expandPath }: ScalarOptions): string {
  const kind = kindOf(schema);
  if (kind === 'zone') return parseZone(text);
  if (kind === 'path' || (kind === 'program' && !text.includes('{'))) return expandPath?.(text) ?? text;
  if (schema.safeParse(text).success) return text;
  if (schema instanceof z.ZodISODateTime) return parseTime(text, zone);
  if (schema instanceof z.ZodISODate) return parseDay(text);
  // A slug or a like name is in lower case, and is matched in any.
  return schema.safeParse(text.toLowerCase()).success ? text.toLowerCase() : text;
}
