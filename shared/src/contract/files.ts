import { z } from 'zod';
import { sealed } from '../sealing/mark.ts';
import { id } from './common.ts';
import { COMPANY, defineRoutes, onCompany } from './route.ts';

const MIB = 1024 * 1024;

/** The limits of one package, and so of one skill. */
export const PACKAGE_LIMITS = {
  bytes: 10 * MIB,
  files: 5000,
  /** A zip as it is stored. Its entries also count folders, and what Finder adds for each file. */
  zipBytes: 64 * MIB,
  zipEntries: 20_000,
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

export const fileRoutes = defineRoutes({
  'fileSets.list': {
    ...onCompany.get(`${COMPANY}/file-sets`, 'viewer'),
    summary: 'The ids of the records that have files',
    direct: true,
    response: z.array(id),
  },
  'fileSets.get': {
    ...onCompany.get(`${COMPANY}/file-sets/:fileSetId`, 'viewer'),
    summary: "A record's files, packed",
    direct: true,
    response: fileSet,
  },
});
