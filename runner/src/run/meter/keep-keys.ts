import type { MeterPlan } from '../../adapters/credentials/plan.ts';
import { readIfExists } from '../../base/files.ts';
import type { Command } from '../../host/processes/child.ts';

/** A shorter key is a placeholder, such as `ollama`, and may well be part of other text. */
const SHORTEST_KEY = 12;

/** Every real key in a plan. It is read each time, since a helper's key changes. */
export const keysOf = ({ upstreams, otherKeys = [] }: MeterPlan): string[] =>
  [...upstreams.flatMap(({ key, signIn }) => [key, ...(signIn?.keys() ?? [])]), ...otherKeys].filter(
    (key): key is string => Boolean(key),
  );

export const replaceKeys = (text: string, keys: string[], standIn: string): string =>
  keys.reduce((result, key) => (key.length < SHORTEST_KEY ? result : result.replaceAll(key, standIn)), text);

/** The command, with copies of the runtime's files for the sandbox to show it, in which `standIn` replaces each key. */
export function withoutKeyFiles(command: Command, plan: MeterPlan, standIn: string): Command {
  const substitutes = (plan.keyFiles ?? []).flatMap((path) => {
    const original = readIfExists(path)?.toString() ?? '';
    const content = replaceKeys(original, keysOf(plan), standIn);
    return content === original ? [] : [{ path, content }];
  });
  return { ...command, substitutes: [...(command.substitutes ?? []), ...substitutes] };
}

/** The command with the run's token wherever a key was: in a variable, an argument or a file. */
export function withoutKeys(command: Command, plan: MeterPlan, token: string): Command {
  const keys = keysOf(plan);
  const swap = (text: string) => replaceKeys(text, keys, token);
  return {
    ...withoutKeyFiles(command, plan, token),
    args: command.args.map(swap),
    env: Object.fromEntries(Object.entries(command.env).map(([name, value]) => [name, swap(value)])),
  };
}
