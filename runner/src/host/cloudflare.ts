import {
  copyFileSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, dirname, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { messageOf } from '@company-agents/shared/errors';
import { execa } from 'execa';
import { bundled } from '../base/bundle.ts';
import { UserError } from '../base/errors.ts';
import { proxiedFetch } from '../base/outgoing.ts';

/** A new workers.dev name can take a while to resolve. */
const READY_MS = 120_000;

export interface Upload {
  setupToken: string;
  /** Of the Worker. Its database is named after it. */
  name: string;
  /** More arguments for `wrangler deploy`. */
  args: string[];
  /** Where Wrangler's own output goes. */
  output: NodeJS.WriteStream;
}

/** Deploys the built Worker, and returns its address if Wrangler names one. */
export async function uploadWorker({ setupToken, name, args, output }: Upload): Promise<string | undefined> {
  // Wrangler writes beside its configuration, and an installed package may be read-only.
  const folder = mkdtempSync(join(tmpdir(), 'company-agents-deploy-'));
  const inside = (file: string) => join(folder, file);
  try {
    mkdirSync(inside('dist'));
    copyFileSync(bundled('worker.js'), inside('dist/worker.js'));
    const config = readFileSync(bundled('../wrangler.toml'), 'utf8');
    writeFileSync(
      inside('wrangler.toml'),
      config.replace(/^((?:database_)?name = ")company-agents/gm, `$1${name}`),
    );
    // The token goes up with the code, by way of a private file: never in argv, and never a moment late.
    writeFileSync(inside('secrets.json'), JSON.stringify({ SETUP_TOKEN: setupToken }), { mode: 0o600 });

    const [program, ...first] = wranglerCommand();
    const files = ['--config', inside('wrangler.toml'), '--secrets-file', inside('secrets.json')];
    const { failed, code } = await execa(program, [...first, 'deploy', ...files, ...args], {
      stdio: ['inherit', output, 'inherit'],
      env: {
        WRANGLER_OUTPUT_FILE_PATH: inside('output.jsonl'),
        // Wrangler needs a newer Node than may be first on the PATH, and this process has one.
        PATH: [dirname(process.execPath), process.env.PATH].join(delimiter),
      },
      reject: false,
    });
    if (code === 'ENOENT')
      throw new UserError('Deploying needs npx, which comes with npm, and it was not found.');
    if (failed) throw new UserError('wrangler deploy failed, for the reason above.');
    return existsSync(inside('output.jsonl'))
      ? deployedUrl(readFileSync(inside('output.jsonl'), 'utf8'))
      : undefined;
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

/** A clone has Wrangler already. It is too large to install for every user, so elsewhere npx fetches the same version. */
function wranglerCommand(): [string, ...string[]] {
  const local = bundled('../node_modules/wrangler/bin/wrangler.js');
  if (existsSync(local)) return [process.execPath, local];
  const { devDependencies } = JSON.parse(readFileSync(bundled('../package.json'), 'utf8'));
  return ['npx', '--yes', `wrangler@${devDependencies.wrangler}`];
}

/** The Worker's address, from the JSON lines that Wrangler writes to WRANGLER_OUTPUT_FILE_PATH. */
export function deployedUrl(output: string): string | undefined {
  const entries: { type: string; targets?: string[] }[] = output
    .split('\n')
    .filter(Boolean)
    .map((line) => JSON.parse(line));
  const targets = entries.findLast(({ type }) => type === 'deploy')?.targets ?? [];
  const domain = targets.map((target) => target.match(/^(\S+) \(custom domain/)?.[1]).find(Boolean);
  return domain ? `https://${domain}` : targets.find((target) => target.startsWith('https://'));
}

/** The Worker answers /healthz only once it has applied its D1 migrations. */
export async function waitUntilMigrated(url: string, timeoutMs = READY_MS): Promise<void> {
  for (const deadline = Date.now() + timeoutMs; ; await sleep(1000)) {
    const problem = await proxiedFetch(`${url}/healthz`, { signal: AbortSignal.timeout(10_000) })
      .then(async (answer) => ((await answer.text()) === '{"ok":true}' ? null : `HTTP ${answer.status}`))
      .catch(messageOf);
    if (problem === null) return;
    if (Date.now() >= deadline)
      throw new UserError(`It is deployed, but ${url}/healthz is not well: ${problem}`);
  }
}
