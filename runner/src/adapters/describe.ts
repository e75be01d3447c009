import { type AdapterInfo, caveatsOf } from '@company-agents/shared/contract/adapters';
import type { Runner } from '@company-agents/shared/contract/runners';
import { versionOf } from '../host/program-version.ts';
import type { AdapterEntry } from './entry.ts';

/** This machine's adapters and then those that only others have, each with the machines that offer it. */
export async function describeAdapters(
  entries: Map<string, AdapterEntry>,
  runners: Runner[],
  versions: boolean,
): Promise<AdapterInfo[]> {
  const names = new Set([...entries.keys(), ...runners.flatMap(({ adapters }) => adapters)]);
  return Promise.all([...names].map((name) => describe(name, entries.get(name), runners, versions)));
}

async function describe(
  name: string,
  entry: AdapterEntry | undefined,
  runners: Runner[],
  versions: boolean,
): Promise<AdapterInfo> {
  await entry?.load?.();
  const having = runners.filter(({ adapters }) => adapters.includes(name));
  const abilities = entry?.abilities ?? having[0]?.abilities[name] ?? null;
  return {
    name,
    title: entry?.title ?? name,
    source: entry?.source ?? 'elsewhere',
    ready: entry?.offered === true && !entry.problems.length,
    version: versions && entry?.program ? await versionOf(entry.program) : null,
    problems: entry?.problems ?? [],
    prerequisites: entry?.prerequisites ?? [],
    abilities,
    caveats: abilities ? caveatsOf(abilities) : [],
    defaultModel: entry?.defaultModel ?? null,
    machines: having.map((runner) => {
      const only = runner.abilities[name]?.provider;
      const resting = runner.resting.filter(({ provider }) => (only ?? provider) === provider);
      return { id: runner.id, name: runner.name, online: runner.online, resting };
    }),
  };
}
