import { z } from 'zod';
import { writeAtomically } from './files.ts';
import type { Home } from './paths.ts';
import { readStored } from './stored.ts';

const connectionFile = z.object({ version: z.literal(1), url: z.url() });

/** The control plane that this home has connected or joined. With none, `up` embeds one. */
export function connectedUrl(home: Home): string | undefined {
  return readStored(home.connection, connectionFile)?.url;
}

export function saveConnection(home: Home, url: string): void {
  writeAtomically(home.connection, `${JSON.stringify({ version: 1, url }, null, 2)}\n`, { flush: true });
}
