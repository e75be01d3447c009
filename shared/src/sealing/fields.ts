import { z } from 'zod';
import { ApiError } from '../errors.ts';
import { parse } from '../parse.ts';
import type { Binding, Cipher } from './cipher.ts';
import { holdsMark, isWrapper, type Mark, markOf, unsupportedContainer, type Wire } from './mark.ts';

type Scope = Record<string, unknown>;

/** An object around a field. Only its declared keys bind: one that the sender added could name another record. */
interface Enclosing {
  object: Scope;
  declared: object;
}

interface Field {
  schema: z.ZodType;
  value: unknown;
  binding: () => Binding;
  /** The copy of the object that holds the field. */
  holder: Scope;
  replace: (value: unknown) => void;
}

export const UNREADABLE = '[unreadable: this field failed verification]';

/** Seals every marked field of `value`. `outer` holds ids from outside it, such as a route's path. */
export function sealFields<S extends z.ZodType>(
  cipher: Cipher,
  schema: S,
  value: z.output<S>,
  outer: Scope = {},
): Promise<Wire<S>> {
  return transform(schema, value, outer, async (field) =>
    field.value === undefined ? undefined : cipher.seal(field.value, field.binding()),
  );
}

/** Opens and validates every marked field, or throws. For anything a machine is going to act on. */
export function openFields<S extends z.ZodType>(
  cipher: Cipher,
  schema: S,
  value: Wire<S>,
  outer: Scope = {},
): Promise<z.output<S>> {
  return transform(schema, value, outer, async (field) => {
    const binding = field.binding();
    return parse(field.schema, await cipher.open(field.value, binding), binding.field);
  });
}

/**
 * Opens for display. One broken or missing field must not hide a whole list, so it is blanked and
 * named in its record's `unreadable`.
 */
export function openFieldsForDisplay<S extends z.ZodType>(
  cipher: Cipher,
  schema: S,
  value: Wire<S>,
  outer: Scope = {},
): Promise<z.output<S>> {
  return transform(schema, value, outer, async (field) => {
    try {
      return await cipher.open(field.value, field.binding());
    } catch {
      const earlier = Array.isArray(field.holder.unreadable) ? field.holder.unreadable : [];
      field.holder.unreadable = [...earlier, markOf(field.schema)?.field];
      return field.schema instanceof z.ZodString ? UNREADABLE : null;
    }
  });
}

async function transform<Result>(
  schema: z.ZodType,
  value: unknown,
  outer: Scope,
  change: (field: Field) => Promise<unknown>,
): Promise<Result> {
  const fields: Field[] = [];
  const root: Scope = { value };
  collect(schema, root, 'value', [{ object: { ...outer }, declared: outer }], fields);
  await Promise.all(fields.map(async (field) => field.replace(await change(field))));
  return root.value as Result;
}

/** Replaces `parent[key]` with a copy wherever marks lie below it, and lists the marked fields. */
function collect(schema: z.ZodType, parent: Scope, key: string, scopes: Enclosing[], fields: Field[]): void {
  const value = parent[key];
  if (!holdsMark(schema)) return;
  const mark = markOf(schema);
  if (mark) {
    const replace = (next: unknown) => Object.assign(parent, { [key]: next });
    fields.push({
      schema,
      value,
      holder: scopes[0]?.object ?? {},
      binding: () => bind(mark, scopes),
      replace,
    });
  } else if (isWrapper(schema)) {
    const absent =
      value === null ? schema.def.type === 'nullable' : value === undefined && schema.def.type === 'optional';
    if (!absent) collect(schema.def.innerType, parent, key, scopes, fields);
  } else if (value === undefined) {
    return;
  } else if (schema instanceof z.ZodArray) {
    const items = [...(value as unknown[])];
    parent[key] = items;
    for (const index of Object.keys(items)) {
      collect(schema.element as z.ZodType, items as unknown as Scope, index, scopes, fields);
    }
  } else if (schema instanceof z.ZodDiscriminatedUnion) {
    const tag = schema.def.discriminator;
    const option = (schema.options as z.ZodObject[]).find(
      ({ shape }) => shape[tag].safeParse((value as Scope)[tag]).success,
    );
    if (!option) throw new ApiError('invalid_request', `Unknown ${tag}: ${String((value as Scope)[tag])}.`);
    collect(option, parent, key, scopes, fields);
  } else if (schema instanceof z.ZodObject) {
    const copy = { ...(value as Scope) };
    parent[key] = copy;
    const inner = [{ object: copy, declared: schema.shape }, ...scopes];
    for (const [name, part] of Object.entries<z.ZodType>(schema.shape))
      collect(part, copy, name, inner, fields);
  } else {
    throw unsupportedContainer(schema);
  }
}

function bind({ field, alsoBoundTo }: Mark, scopes: Enclosing[]): Binding {
  const kind = field.slice(0, field.indexOf('.'));
  const lookups = [[`${kind}Id`, 'id'], ...alsoBoundTo.map((key) => [key])];
  const ids = lookups.map((keys) => {
    const id = scopes
      .flatMap(({ object, declared }) => keys.map((key) => (key in declared ? object[key] : undefined)))
      .find((found) => found != null);
    if (typeof id === 'string' && z.regexes.guid.test(id)) return id;
    throw new ApiError(
      'invalid_request',
      `Writing ${field} needs the full ${keys[0]}, not a slug or prefix.`,
    );
  });
  return { field, ids };
}
