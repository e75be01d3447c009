import { looksSecret } from '../../adapters/sdk/templates.ts';
import { type Dict, dictOf, getAt, isDict, setAt, textOf } from '../format/yaml.ts';

const MACHINE_PATH = /(^|[\s="'])(\/[^\s/]|~\/|[a-z]:[\\/]|\\\\|file:\/\/)/i;
const CREDENTIAL =
  /:\/\/[^/\s]*:[^/\s]*@|https?:\/\/[^/\s]+@|(^|[\s?&-])[\w-]*(key|token|secret|password|auth)\w*=(?!\$\{|\{\{)|(^|\s)--?[\w-]*(key|token|secret|password)($|\s+(?!\$|\{\{))|\b(sk-|gh[opsu]_|github_pat_|xox[abp]-|AKIA|Bearer (?!\$\{))[\w-]{8}/i;
/** It names a variable of the machine that runs it, and holds no value. */
const PLACEHOLDER = /^((Bearer|Basic) )?(\$\{\w+\}|\{\{[\w. ]+\}\})$/;
const BINDINGS = ['secretId', 'secret_ref'];

export const holdsCredential = (text: string): boolean => CREDENTIAL.test(text);
export const holdsPathOrCredential = (text: string): boolean =>
  MACHINE_PATH.test(text) || holdsCredential(text);

/**
 * Removes secret values and this machine's paths from an agent's `.paperclip.yaml` entry, and returns the
 * places that it emptied. A variable becomes a declared input. `published` is the environment that came in a
 * package, whose plain values may be exported again.
 */
export function scrubAgent(entry: Dict, published: Dict): string[] {
  const removed: string[] = [];
  const remove = (place: string) => {
    setAt(entry, place, undefined, false);
    removed.push(place);
  };
  for (const [key, value] of Object.entries(dictOf(getAt(entry, 'adapter.config.env')))) {
    const text = textOf(dictOf(value).value ?? value);
    const harmless = text && text === published[key] && !looksSecret(key) && !holdsPathOrCredential(text);
    if (harmless || PLACEHOLDER.test(text)) continue;
    delete dictOf(getAt(entry, 'adapter.config.env'))[key];
    removed.push(`the value of ${key}`);
    const input = { kind: looksSecret(key) || !text ? 'secret' : 'plain', requirement: 'required' };
    setAt(entry, 'inputs.env', { ...dictOf(getAt(entry, 'inputs.env')), [key]: input });
  }
  if (!Object.keys(dictOf(getAt(entry, 'adapter.config.env'))).length)
    setAt(entry, 'adapter.config.env', undefined, false);

  for (const [key, input] of Object.entries(dictOf(getAt(entry, 'inputs.env')))) {
    const { kind, default: value } = dictOf(input);
    if (value && (kind === 'secret' || looksSecret(key) || holdsPathOrCredential(textOf(value))))
      remove(`inputs.env.${key}.default`);
  }
  const { env, ...config } = dictOf(getAt(entry, 'adapter.config'));
  for (const place of scrubSettings(config, 'adapter.config')) remove(place);
  return removed;
}

/** The places in `settings` that hold a secret or a path. A list is removed whole: half would mislead. */
export function scrubSettings(settings: Dict, prefix: string): string[] {
  return Object.entries(settings).flatMap(([key, value]) => {
    const place = `${prefix}.${key}`;
    if (isDict(value) && !BINDINGS.some((word) => word in value || value.type === word))
      return scrubSettings(value, place);
    if (typeof value === 'string' && (!value || PLACEHOLDER.test(value))) return [];
    const secret =
      isDict(value) || (typeof value === 'string' && (looksSecret(key) || prefix.endsWith('headers')));
    return secret || wordsIn(value).some(holdsPathOrCredential) ? [place] : [];
  });
}

function wordsIn(value: unknown): string[] {
  if (typeof value === 'object' && value) return Object.values(value).flatMap(wordsIn);
  return typeof value === 'string' ? [value] : [];
}
