import { z } from 'zod';

/** What a value is, where its type does not say. A `program` is a path that may also be a template. */
export type Kind = 'usd' | 'seconds' | 'zone' | 'path' | 'program';

/** Marks a schema, so that `readBySchema` reads what people type for it, wherever it is used. */
export function ofKind<S extends z.ZodType>(kind: Kind, schema: S): S {
  // The mark lives in the definition, which zod copies, so `.max()` and the like keep it.
  return schema.clone(z.core.util.mergeDefs(schema.def, { kind }));
}

export const kindOf = (schema: z.ZodType): Kind | undefined => (schema.def as { kind?: Kind }).kind;

/** A schema without what is wrapped around it: `optional`, `nullable`, a default or a later transform. */
export function bareSchema(schema: z.ZodType): z.ZodType {
  if (schema instanceof z.ZodPipe) return bareSchema(schema.in as z.ZodType);
  const { innerType } = schema.def as { innerType?: z.ZodType };
  return innerType ? bareSchema(innerType) : schema;
}
