import { tmpdir } from 'node:os';
import { execa } from 'execa';
import { baseEnvironment } from './processes/environment.ts';

const VERSION_MS = 20_000;

export async function versionOf(program: string): Promise<string | null> {
  const { stdout } = await execa(program, ['--version'], {
    cwd: tmpdir(),
    env: baseEnvironment(),
    extendEnv: false,
    stdin: 'ignore',
    timeout: VERSION_MS,
    killSignal: 'SIGKILL',
    maxBuffer: 65_536,
    reject: false,
  });
  return stdout?.match(/\d+\.\d+[\w.+-]*/)?.[0] ?? null;
}
