import { z } from 'zod';

/** The files at the top of a repository, as they are committed. A workspace has no others. */
export interface TopFiles {
  names: string[];
  read(name: string): Promise<string>;
}

export interface Commands {
  setup?: string;
  check?: string;
}

/** By the file that gives a toolchain away. Of several in one group, the first that is there counts. */
const TOOLCHAINS: Record<string, Commands>[] = [
  { 'Cargo.toml': { setup: 'cargo fetch', check: 'cargo test' } },
  { 'go.mod': { setup: 'go mod download', check: 'go test ./...' } },
  { 'mix.exs': { setup: 'mix deps.get', check: 'mix test' } },
  {
    '.rspec': { setup: 'bundle install', check: 'bundle exec rspec' },
    Gemfile: { setup: 'bundle install' },
  },
  {
    'phpunit.xml': { setup: 'composer install', check: 'vendor/bin/phpunit' },
    'phpunit.xml.dist': { setup: 'composer install', check: 'vendor/bin/phpunit' },
    'composer.json': { setup: 'composer install' },
  },
  {
    gradlew: { check: './gradlew check' },
    mvnw: { check: './mvnw --batch-mode verify' },
    'pom.xml': { check: 'mvn --batch-mode verify' },
  },
];

const manifest = z.looseObject({
  packageManager: z.string().optional(),
  scripts: z.record(z.string(), z.unknown()).default({}),
});

/** The set-up and check commands that a repository's own files suggest. */
export async function proposeCommands(files: TopFiles, warn: (message: string) => void): Promise<Commands> {
  const { names } = files;
  const found = [
    await node(files, warn),
    await python(files),
    ...TOOLCHAINS.map((group) => Object.entries(group).find(([name]) => names.includes(name))?.[1]),
  ];
  const joined = (key: keyof Commands) =>
    found.flatMap((each) => each?.[key] ?? []).join(' && ') || undefined;
  return { setup: joined('setup'), check: (await make(files)) ?? joined('check') };
}

async function make({ names, read }: TopFiles): Promise<string | undefined> {
  const name = ['GNUmakefile', 'makefile', 'Makefile'].find((each) => names.includes(each));
  const text = name ? await read(name) : '';
  const targets = ['check', 'test'].filter((target) => new RegExp(`^${target} *:(?!=)`, 'm').test(text));
  return targets.length ? `make ${targets.join(' ')}` : undefined;
}

async function node(
  { names, read }: TopFiles,
  warn: (message: string) => void,
): Promise<Commands | undefined> {
  if (!names.includes('package.json')) return undefined;
  const { data } = manifest.safeParse(
    await read('package.json')
      .then(JSON.parse)
      .catch(() => null),
  );
  if (!data) return void warn('package.json is not a valid manifest, so no command is proposed from it.');
  const has = (...wanted: string[]) => wanted.some((name) => names.includes(name));
  const installs = {
    pnpm: has('pnpm-lock.yaml') && 'pnpm install --frozen-lockfile',
    yarn: has('yarn.lock') && `yarn install ${has('.yarnrc.yml') ? '--immutable' : '--frozen-lockfile'}`,
    bun: has('bun.lock', 'bun.lockb') && 'bun install --frozen-lockfile',
    npm: has('package-lock.json', 'npm-shrinkwrap.json') && 'npm ci',
  };
  const managers = ['pnpm', 'yarn', 'bun', 'npm'] as const;
  const manager =
    managers.find((each) => data.packageManager?.startsWith(`${each}@`)) ??
    managers.find((each) => installs[each]) ??
    'npm';
  const needsPackages = Boolean(data.dependencies || data.devDependencies || data.workspaces);
  // `npm init` writes a test script that only fails, and a script that mends files proves nothing.
  const scripts = ['lint', 'typecheck', 'test'].filter(
    (name) => data.scripts[name] && !/no test specified|--(fix|write)\b/.test(String(data.scripts[name])),
  );
  const run = (script: string) =>
    script === 'test' && manager !== 'bun' ? `${manager} test` : `${manager} run ${script}`;
  return {
    setup: installs[manager] || (needsPackages ? `${manager} install` : undefined),
    check: scripts.map(run).join(' && ') || undefined,
  };
}

async function python({ names, read }: TopFiles): Promise<Commands | undefined> {
  const requirements = names.filter((name) => /^requirements([-_](dev|test))?\.txt$/.test(name));
  const packaging = names.filter((name) => name === 'pyproject.toml' || name === 'setup.py');
  if (!requirements.length && !packaging.length) return undefined;
  const texts = await Promise.all([...requirements, ...packaging].map(read));
  const hasTests = [...texts, ...names].some((text) =>
    /pytest|^conftest\.py$|^tests?$|^test_\w+\.py$/.test(text),
  );
  const withTests = (setup: string, check: string) => ({ setup, check: hasTests ? check : undefined });
  if (names.includes('uv.lock')) return withTests('uv sync', 'uv run --with pytest pytest');
  if (names.includes('poetry.lock')) return withTests('poetry install', 'poetry run pytest');
  const wanted = requirements.length ? requirements.map((name) => `-r ${name}`).join(' ') : '-e .';
  return withTests(
    `python3 -m venv .venv && .venv/bin/pip install ${wanted}${hasTests ? ' pytest' : ''}`,
    '.venv/bin/python -m pytest',
  );
}

/** An agent reads more of a larger repository before it can change anything. */
export const proposeBudgetUsd = (fileCount: number): number =>
  fileCount < 200 ? 5 : fileCount < 5000 ? 10 : 20;
