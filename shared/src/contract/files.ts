import { z } from 'zod';
import { sealed } from '../sealing/mark.ts';
import { id } from './common.ts';
import { COMPANY, defineRoutes } from './route.ts';

const MIB = 1024 * 1024;

/** The limits of one package, and so of one skill. */
export const PACKAGE_LIMITS = {
  bytes: 10 * MIB,
  files: 5000,
  pathChars: 400,
  folderDepth: 20,
  frontMatterChars: 64 * 1024,
  sidecarChars: MIB,
  /** Half of `LIMITS.jsonDepth`, since what is read is then sent inside a request. */
  yamlDepth: 32,
  /** YAML aliases in one file, and other addresses that a package includes. */
  aliases: 100,
  includes: 20,
  /** A package of `bytes` that does not compress is in base64 twice over once it is sealed. */
  requestBytes: 24 * MIB,
} as const;

/** Files by their relative paths. Text is given as it is. */
export const inlineFiles = z.record(
  z.string().max(PACKAGE_LIMITS.pathChars),
  z.union([
    z.string(),
    z.object({
      encoding: z.enum(['utf8', 'base64']),
      data: z.string(),
      executable: z.boolean().optional(),
    }),
  ]),
);
export type InlineFiles = z.output<typeof inlineFiles>;

/**
 * The files that belong to one record, whose id it has: a skill's folder, an agent's documents.
 * They are packed into one archive, which is cut into parts that each fit a sealed field.
 */
export const fileSet = z.object({ id, parts: z.array(sealed(z.string(), 'fileSet.part')).max(200) });

const reads = { method: 'GET', servedBy: 'company', access: 'viewer', direct: true } as const;

export const fileRoutes = defineRoutes({
  'fileSets.list': {
    ...reads,
    path: `${COMPANY}/file-sets`,
    summary: 'The ids of the records that have files',
    response: z.array(id),
  },
  'fileSets.get': {
    ...reads,
    path: `${COMPANY}/file-sets/:fileSetId`,
    summary: "A record's files, packed",
    response: fileSet,
  },
});
