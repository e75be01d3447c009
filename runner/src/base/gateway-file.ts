import { VERSION } from '@company-agents/shared/version';
import { writeAtomically } from './files.ts';
import type { Home } from './paths.ts';
import { readStoredFields } from './stored-json.ts';

export interface GatewayFile {
  url: string;
  token: string;
  pid: number;
  /** The release that is running. 0.1.0 did not say. */
  release: string;
}

export function writeGatewayFile(home: Home, url: string, token: string): void {
  const file = { version: 1, url, token, pid: process.pid, release: VERSION };
  writeAtomically(home.gateway, `${JSON.stringify(file, null, 2)}\n`);
}

/** The gateway of a running `up`. A file left by a crash is ignored: its port may have been reused. */
export function findGateway(home: Home): GatewayFile | undefined {
  const file = readStoredFields(home.gateway, 1, { url: 'string', token: 'string', pid: 'number' });
  try {
    return file && process.kill(file.pid, 0) ? { release: '0.1.0', ...file } : undefined;
  } catch {
    return undefined;
  }
}

/** An upgrade replaces the command at once, and the running `up` only when that is started again. */
export function restartNeeded({ release }: GatewayFile): string | undefined {
  if (release === VERSION) return undefined;
  return `This command is version ${VERSION}, but the running company-agents up is ${release}, so options and fields that only one of them has will not work. Stop it and start it again.`;
}
