import { z } from 'zod';
import { LIMITS } from '../limits.ts';

/** `ca1.<key epoch>.<base64url of nonce, ciphertext and tag>` */
export type Ciphertext = string & { readonly ciphertext: true };

const ciphertext = z
  .string('must be sealed')
  .max(Math.ceil((LIMITS.sealedFieldBytes * 4) / 3) + 64)
  .regex(/^ca1\.[1-9]\d{0,8}\.[\w-]{39,}$/, 'must be sealed; the control plane takes no plaintext');

export interface Sealed<Output, Input> extends z.ZodType<Output, Input> {
  readonly sealedMark: true;
}

export interface Mark {
  /** `<record kind>.<field>`. It is part of the ciphertext's binding, so it can never be renamed. */
  field: string;
  /** Further keys whose values the field is bound to, such as a comment's `taskId`. */
  alsoBoundTo: string[];
}

/**
 * Marks a field as sealed. The gateway seals and opens from this mark, and the control plane
 * refuses plaintext from it.
 *
 * A `task.title` is bound to the nearest `taskId` or `id` around it: first in the enclosing
 * objects, from the inside out, then in the route's path.
 *
 * @example
 * const title = sealed(z.string().max(500), 'task.title');
 */
export function sealed<S extends z.ZodType>(
  schema: S,
  field: `${string}.${string}`,
  ...alsoBoundTo: string[]
): Sealed<z.output<S>, z.input<S>> {
  // The mark lives in the definition, which zod copies, so `.describe()` and the like keep it.
  const def = z.core.util.mergeDefs(schema.def, { mark: { field, alsoBoundTo } });
  return schema.clone(def) as unknown as Sealed<z.output<S>, z.input<S>>;
}

export function markOf(schema: z.ZodType): Mark | undefined {
  return (schema.def as { mark?: Mark }).mark;
}

const holdsMarkCache = new WeakMap<z.ZodType, boolean>();

/** Whether `schema`, or anything inside it, is sealed. */
export function holdsMark(schema: z.ZodType): boolean {
  let holds = holdsMarkCache.get(schema);
  if (holds === undefined) {
    // Set first, so that a recursive schema ends the search.
    holdsMarkCache.set(schema, false);
    holds = markOf(schema) !== undefined || childrenOf(schema).some(holdsMark);
    holdsMarkCache.set(schema, holds);
  }
  return holds;
}

function childrenOf(schema: z.ZodType): z.ZodType[] {
  if (schema instanceof z.ZodObject)
    return [...Object.values(schema.shape), schema.def.catchall ?? []].flat();
  if (schema instanceof z.ZodLazy) return [schema.unwrap() as z.ZodType];
  return Object.values(schema.def)
    .flat()
    .filter((part): part is z.ZodType => part instanceof z.ZodType);
}

export type Wrapper = z.ZodOptional<z.ZodType> | z.ZodNullable<z.ZodType> | z.ZodDefault<z.ZodType>;

export function isWrapper(schema: z.ZodType): schema is Wrapper {
  return ['optional', 'nullable', 'default', 'prefault'].includes(schema.def.type);
}

export function unsupportedContainer(schema: z.ZodType): Error {
  return new Error(
    `A sealed field sits inside a ${schema.def.type}. Use objects, arrays or a discriminated union.`,
  );
}

/** The type of `S` between a device and the control plane: sealed fields are ciphertext. */
export type Wire<S> = S extends { sealedMark: true }
  ? Ciphertext
  : S extends z.ZodOptional<infer Inner>
    ? Wire<Inner> | undefined
    : S extends z.ZodNullable<infer Inner>
      ? Wire<Inner> | null
      : S extends z.ZodDefault<infer Inner> | z.ZodPrefault<infer Inner>
        ? Exclude<Wire<Inner>, undefined>
        : S extends z.ZodArray<infer Item>
          ? Wire<Item>[]
          : S extends z.ZodUnion<infer Options>
            ? Wire<Options[number]>
            : S extends { shape: infer Shape }
              ? WireObject<Shape>
              : z.output<S>;

type OptionalKeys<Shape> = {
  [Key in keyof Shape]: Shape[Key] extends z.ZodOptional<z.ZodType> ? Key : never;
}[keyof Shape];

type WireObject<Shape> = {
  -readonly [Key in Exclude<keyof Shape, OptionalKeys<Shape>>]: Wire<Shape[Key]>;
} & {
  -readonly [Key in OptionalKeys<Shape>]?: Wire<Shape[Key]>;
};

const wireCache = new WeakMap<z.ZodType, z.ZodType>();

/** The validator for `Wire<S>`. */
export function wireSchema<S extends z.ZodType>(schema: S): z.ZodType<Wire<S>> {
  if (!wireCache.has(schema)) wireCache.set(schema, holdsMark(schema) ? rebuild(schema) : schema);
  return wireCache.get(schema) as z.ZodType<Wire<S>>;
}

function rebuild(schema: z.ZodType): z.ZodType {
  if (markOf(schema)) return ciphertext;
  const changed = (parts: object) => schema.clone(z.core.util.mergeDefs(schema.def, parts));
  if (isWrapper(schema)) {
    const innerType = wireSchema(schema.def.innerType);
    // A default would be plaintext. The gateway has already filled it in and sealed it.
    return 'defaultValue' in schema.def ? innerType : changed({ innerType });
  }
  if (schema instanceof z.ZodArray) return changed({ element: wireSchema(schema.element as z.ZodType) });
  if (schema instanceof z.ZodDiscriminatedUnion) {
    return changed({ options: (schema.options as z.ZodType[]).map(wireSchema) });
  }
  if (schema instanceof z.ZodObject) {
    const entries = Object.entries<z.ZodType>(schema.shape).map(([key, part]) => [key, wireSchema(part)]);
    return changed({ shape: Object.fromEntries(entries) });
  }
  throw unsupportedContainer(schema);
}
