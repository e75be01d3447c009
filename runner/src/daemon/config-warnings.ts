import { messageOf } from '@company-agents/shared/errors';
import { didYouMean, findName } from '@company-agents/shared/input/names';
import { hasListPrice, resolveFamily } from '../adapters/pricing/models.ts';
import { listAdapters } from '../adapters/registry.ts';
import { unsetVariableIn } from '../base/expand-path.ts';
import { whyNeverMatches } from '../config/repositories.ts';
import type { Config } from '../config/schema.ts';
import { pathsMatching } from '../host/sandbox/patterns.ts';

/** The settings in `config.json` that load, and would not do what they say. */
export function configWarnings(config: Config): string[] {
  const adapters = [...listAdapters(config).keys()];
  const named = [
    ...(config.accept.adapters ?? []).map((name) => ['accept.adapters', name]),
    ...(config.defaultAdapter ? [['defaultAdapter', config.defaultAdapter]] : []),
  ];
  const isKnown = (name: string) => adapters.some((each) => each.toLowerCase() === name.toLowerCase());
  const unset = unsetVariableIn(config.runsDir ?? '');
  return [
    ...config.sandbox.hidden.flatMap((entry) => checkHidden(entry, config)),
    ...checkAddresses('repositories', Object.keys(config.repositories)),
    ...checkAddresses('allowedRepositories', config.allowedRepositories ?? []),
    ...named
      .filter(([, name = '']) => !isKnown(name))
      .map(
        ([key, name = '']) => `${key}: this machine has no adapter "${name}".${didYouMean(name, adapters)}`,
      ),
    ...Object.entries(config.adapters)
      .filter(([, { costModel }]) => costModel && !isPriced(costModel, config))
      .map(
        ([name, { costModel }]) =>
          `adapters.${name}.costModel: "${costModel}" has no known price, so it is priced at a cautious rate. Add it under "prices".`,
      ),
    ...(unset ? [`runsDir: ${unset} is not set, so it is taken as a folder's name.`] : []),
  ];
}

const checkAddresses = (key: string, entries: string[]): string[] =>
  entries.flatMap((entry) => {
    const why = whyNeverMatches(entry);
    return why ? `${key}: "${entry}" matches no repository. ${why}` : [];
  });

function checkHidden(entry: string, { sandbox }: Config): string[] {
  if (sandbox.mode === 'off') return [`sandbox.hidden: ${entry} is not hidden, since the sandbox is off.`];
  try {
    return pathsMatching(entry, 'hidden').length
      ? []
      : [`sandbox.hidden: nothing matches ${entry}, so it hides nothing yet.`];
  } catch (error) {
    return [`${messageOf(error)} No sandboxed run starts until that is mended.`];
  }
}

const isPriced = (costModel: string, { prices }: Config): boolean =>
  [costModel, costModel.replace(/^[^/]*\//, '')].some((name) => findName(name, Object.keys(prices))) ||
  hasListPrice(resolveFamily(costModel) ?? costModel);
