import { utimesSync } from 'node:fs';
import { join } from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import { UserError } from '../../base/errors.ts';
import { makePrivateDir } from '../../base/files.ts';
import { whenAborted } from '../../base/wait.ts';
import { baseEnvironment } from '../../host/processes/environment.ts';
import { mirrorName } from '../../workspace/mirror.ts';
import type { Job } from './job.ts';

const DEFAULT_TIMEOUT_SEC = 1800;
const OUTPUT_BYTES = 64 * 1024 * 1024;
const TAIL_LINES = 80;
const TAIL_CHARS = 8000;
const GRACE_MS = 2000;

/** Where package managers look for their caches. Each gets a folder in the repository's own. */
const CACHES = {
  npm_config_cache: 'npm',
  npm_config_store_dir: 'pnpm',
  pnpm_config_store_dir: 'pnpm',
  YARN_CACHE_FOLDER: 'yarn',
  YARN_GLOBAL_FOLDER: 'yarn-global',
  BUN_INSTALL_CACHE_DIR: 'bun',
  PIP_CACHE_DIR: 'pip',
  UV_CACHE_DIR: 'uv',
  POETRY_CACHE_DIR: 'poetry',
  GOMODCACHE: 'go-modules',
  GOCACHE: 'go-build',
  COMPOSER_CACHE_DIR: 'composer',
  CA_CACHE_DIR: 'other',
};

/** Gives every process of a run the repository's package cache, which outlives its workspaces. */
export function lendCache({ parts, setup, mirror }: Job): void {
  if (!mirror.address) return;
  const folder = join(parts.home.packageCaches, mirrorName(mirror.address));
  makePrivateDir(join(folder, CACHES.CA_CACHE_DIR));
  utimesSync(folder, new Date(), new Date());
  setup.access.writable.push(folder);
  for (const [name, inside] of Object.entries(CACHES)) setup.env[name] = join(folder, inside);
}

/** Runs a set-up or check command in the run's workspace. If it fails, this returns why, with the end of its output. */
export async function runCommand(
  job: Job,
  kind: 'set-up' | 'check',
  command: string,
): Promise<string | undefined> {
  const { run, setup, spec, owner, parts } = job;
  const secrets = await parts.secrets.values(owner.secrets ?? []);
  for (const value of Object.values(secrets)) run.secrets.add(value);
  const timeoutSec = (kind === 'check' && spec.checkTimeoutSec) || DEFAULT_TIMEOUT_SEC;
  const shell =
    process.platform === 'win32'
      ? { bin: process.env.COMSPEC ?? 'cmd.exe', args: ['/d', '/s', '/c', command] }
      : { bin: '/bin/sh', args: ['-c', command] };

  const tail: string[] = [];
  const stopped = Promise.withResolvers<string>();
  let bytes = 0;
  run.log.write('system', `Running the ${kind}: ${command}`);
  const env = { ...baseEnvironment(), CI: 'true', ...secrets };
  const child = await run.spawn({ ...shell, env, cwd: run.workspace.path }, GRACE_MS, (stream, line) => {
    const text = typeof line === 'string' ? line : `[a line of ${line.bytes} bytes]`;
    bytes += (typeof line === 'string' ? line.length : line.bytes) + 1;
    if (bytes > OUTPUT_BYTES) stopped.resolve(`printed more than the limit of ${OUTPUT_BYTES / 2 ** 20} MiB`);
    run.log.write(stream, text);
    if (tail.push(text) > TAIL_LINES) tail.shift();
    return undefined;
  });
  child.closeStdin();
  const companion = () => [child];
  setup.companions.push(companion);
  const timer = setTimeout(stopped.resolve, timeoutSec * 1000, `ran past its limit of ${timeoutSec} s`);
  const trouble = await Promise.race([
    child.exited.then(({ code, signal }) =>
      code === 0 ? undefined : signal ? `was killed by ${signal}` : `exited with ${code}`,
    ),
    stopped.promise,
    whenAborted(run.signal).then(() => 'was stopped'),
  ]);
  clearTimeout(timer);
  setup.companions.splice(setup.companions.indexOf(companion), 1);
  if (run.frozen) child.kill();
  await child.terminate(GRACE_MS);
  run.log.write('system', `The ${kind} ${trouble ?? 'passed'}.`);
  if (run.signal.aborted) throw new UserError(`The ${kind} was stopped.`);
  if (!trouble) return undefined;

  const output = run.secrets
    .text(stripVTControlCharacters(tail.join('\n')))
    .slice(-TAIL_CHARS)
    .toWellFormed()
    .trim();
  const why = `The ${kind} ${trouble}: ${command.replace(/\s+/g, ' ')}`;
  return output ? `${why}\n\nThe end of its output:\n\n${fenced(output)}` : why;
}

/** A Markdown block that no text can break out of. */
function fenced(text: string): string {
  const longest = Math.max(2, ...(text.match(/`+/g) ?? []).map(({ length }) => length));
  const fence = '`'.repeat(longest + 1);
  return `${fence}\n${text.replace(/[^\P{Cc}\n\t]/gu, '')}\n${fence}`;
}
