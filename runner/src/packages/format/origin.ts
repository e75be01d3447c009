import { id } from '@company-agents/shared/contract/common';
import { z } from 'zod';
import type { Dict } from './yaml.ts';

const dict = z.record(z.string(), z.unknown());

/**
 * What a record was in the package that it came from, kept as `metadata.package`. An export starts
 * from it and rewrites only what has changed, so that nothing the source said is lost.
 */
const origin = z.object({
  version: z.literal(1),
  slug: z.string(),
  /** Null where it has no place of its own in a company's package. */
  path: z.string().nullable(),
  head: z.string(),
  /** Only where the record has no field for it. */
  body: z.string(),
  paperclip: dict,
  own: dict,
  /** The record that each reference in its front matter led to, by `<field> <reference>`. */
  links: z.record(z.string(), id),
  /** The defaults that the import chose for an agent where the package had none. */
  given: z.object({ adapterType: z.string(), teamId: id.nullable() }).optional(),
});
export type Origin = z.output<typeof origin>;

export const originOf = (metadata: Dict | null): Origin | undefined =>
  origin.safeParse(metadata?.package).data;

export function withoutOrigin(metadata: Dict | null): Dict {
  const { package: _, ...rest } = metadata ?? {};
  return originOf(metadata) ? rest : { ...metadata };
}
