import { join } from 'node:path';

/** One archive for each release. Their keys guard nothing but these made-up companies. */
export const FIXTURES = join(import.meta.dirname, 'fixtures');
export const PASSPHRASE = 'the passphrase of the fixtures';
