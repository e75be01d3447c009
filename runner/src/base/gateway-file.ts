import { z } from 'zod';
import { writeAtomically } from './files.ts';
import type { Home } from './paths.ts';
import { readStored } from './stored.ts';

const gatewayFile = z.object({ version: z.literal(1), url: z.url(), token: z.string(), pid: z.int() });
export type GatewayFile = z.output<typeof gatewayFile>;

export function writeGatewayFile(home: Home, url: string, token: string): void {
  const file: GatewayFile = { version: 1, url, token, pid: process.pid };
  writeAtomically(home.gateway, `${JSON.stringify(file, null, 2)}\n`);
}

/** The gateway of a running `up`. A file left by a crash is ignored: its port may have been reused. */
export function findGateway(home: Home): GatewayFile | undefined {
  const file = readStored(home.gateway, gatewayFile);
  try {
    return file && process.kill(file.pid, 0) ? file : undefined;
  } catch {
    return undefined;
  }
}
