import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { abilities } from '@company-agents/shared/contract/adapters';
import { messageOf } from '@company-agents/shared/errors';
import { parse } from '@company-agents/shared/parse';
import { z } from 'zod';
import { errorCode, UserError } from '../base/errors.ts';
import { writeAtomically } from '../base/files.ts';
import { homeAt } from '../base/paths.ts';
import type { ModuleConfig } from '../config/adapters.ts';
import { secretsNamedIn, secretVariables } from '../config/secret-references.ts';
import { SecretStore } from '../vault/secrets.ts';
import type { AdapterEntry } from './entry.ts';
import { type Adapter, DEFAULT_ABILITIES } from './sdk/adapter.ts';
import { expand, mapStrings } from './sdk/templates.ts';

type AdapterClass = new (config: Record<string, unknown>) => Adapter;
type Known = Pick<AdapterEntry, 'abilities' | 'prerequisites' | 'problems'>;

const declared = z.object({
  abilities: abilities.default(DEFAULT_ABILITIES),
  prerequisites: z.array(z.string()).default([]),
});

/** Cached load results, so that a rebuilt entry starts from them. */
const known = new WeakMap<ModuleConfig, Known>();

/** An adapter from a package of the machine owner's choosing. Its code runs inside the runner. */
export function fromModule(name: string, settings: ModuleConfig, env: NodeJS.ProcessEnv): AdapterEntry {
  const entry: AdapterEntry = {
    name,
    source: 'config',
    offered: true,
    problems: [],
    abilities: DEFAULT_ABILITIES,
    costModel: settings.costModel,
    ...known.get(settings),
    async load() {
      const found: Known = await instantiate(settings, env)
        .then((adapter) => ({ ...parse(declared, adapter, `adapter "${name}"`), problems: [] }))
        .catch((error) => ({ abilities: DEFAULT_ABILITIES, problems: [messageOf(error)] }));
      known.set(settings, found);
      Object.assign(entry, found);
    },
    async create() {
      if (!known.has(settings) || entry.problems.length) await entry.load?.();
      return instantiate(settings, env);
    },
  };
  return entry;
}

async function instantiate({ module, config }: ModuleConfig, env: NodeJS.ProcessEnv): Promise<Adapter> {
  const stored = await new SecretStore(homeAt()).values(secretsNamedIn(config));
  const secrets = Object.values(stored);
  const filled = mapStrings(config, (text) =>
    expand(text, secretVariables(stored), env, (secret) => secrets.push(secret)),
  );
  const adapter = new (await importClass(module))(filled);
  const start = adapter.start.bind(adapter);
  adapter.start = (ctx, host) => {
    for (const secret of secrets) host.addSecret(secret);
    return start(ctx, host);
  };
  return adapter;
}

async function importClass(module: string): Promise<AdapterClass> {
  const { instance } = homeAt();
  const exports = await importFrom(instance, module).catch((error) => {
    const missing = String(errorCode(error)).endsWith('MODULE_NOT_FOUND');
    const remedy = missing ? ` To install a package: npm install --prefix ${instance} <package>` : '';
    throw new UserError(`Cannot load "${module}": ${messageOf(error).split('\n')[0]}.${remedy}`);
  });
  // The package has its own copy of the SDK, so `instanceof` would not match.
  if (typeof exports.default?.prototype?.start !== 'function')
    throw new UserError(
      `"${module}" must export by default a class that extends ProcessAdapter or HttpAdapter.`,
    );
  return exports.default;
}

/** Imports a path or a package as a module in `folder` would. */
async function importFrom(folder: string, module: string): Promise<{ default?: AdapterClass }> {
  if (/^(\.{0,2}[\\/]|[a-z]:)/i.test(module))
    return import(pathToFileURL(createRequire(import.meta.url).resolve(resolve(folder, module))).href);
  // Node resolves a package's `import` exports only for a module that really is in that folder.
  const importer = join(folder, 'data', 'import.mjs');
  if (!existsSync(importer)) writeAtomically(importer, 'export default (name) => import(name);\n');
  return (await import(pathToFileURL(importer).href)).default(module);
}
