import { join } from 'node:path';

/** A file that the build puts in `dist/`. Every chunk of the runner sits directly in that folder. */
export const bundled = (name: string): string => join(import.meta.dirname, name);
