import { writeAtomically } from './files.ts';
import type { Home } from './paths.ts';
import { readStoredFields } from './stored-json.ts';

export interface GatewayFile {
  url: string;
  token: string;
  pid: number;
}

export function writeGatewayFile(home: Home, url: string, token: string): void {
  const file = { version: 1, url, token, pid: process.pid };
  writeAtomically(home.gateway, `${JSON.stringify(file, null, 2)}\n`);
}

/** The gateway of a running `up`. A file left by a crash is ignored: its port may have been reused. */
export function findGateway(home: Home): GatewayFile | undefined {
  const file = readStoredFields(home.gateway, 1, { url: 'string', token: 'string', pid: 'number' });
  try {
    return file && process.kill(file.pid, 0) ? file : undefined;
  } catch {
    return undefined;
  }
}
