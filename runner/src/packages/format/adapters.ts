import { identifier } from '@company-agents/shared/contract/common';
import type { EnvInput } from '@company-agents/shared/contract/packages';
import { findName } from '@company-agents/shared/input/names';
import { agentCommand } from '../../adapters/json-lines/agent-command.ts';
import { looksSecret } from '../../adapters/sdk/templates.ts';
import { endpoint } from '../../config/http-endpoint.ts';
import { processLimits } from '../../config/time-limits.ts';
import type { Described } from './discover.ts';
import { type Dict, dictOf, getAt, textOf, textsOf } from './yaml.ts';

/** Paperclip's adapter types, and ours. Any other name is taken as one of this machine's own. */
const OURS = new Map([
  ['claude_local', 'claude-code'],
  ['codex_local', 'codex'],
  ['gemini_local', 'gemini-cli'],
  ['opencode_local', 'opencode'],
  ['pi_local', 'pi'],
  ['openclaw_gateway', 'openclaw'],
  ['cursor', 'cursor'],
  ['cursor_local', 'cursor'],
  ['hermes_local', 'hermes'],
  ['hermes_gateway', 'hermes'],
]);
const UNMATCHED = /_(local|cloud|gateway|runner)$/;

/** The adapters whose settings a machine's owner approves. For any other, only the time limits are read. */
const SETTINGS = new Map<string, object>([
  ['process', agentCommand.shape],
  ['http', endpoint.shape],
]);

export const theirAdapterType = (ours: string): string =>
  [...OURS].find(([, name]) => name === ours)?.[0] ?? ours;

/** The adapter that a package asks for, if it names one that we have a match for. */
export function readAdapterType(doc: Described, warnings: string[] = []): string | undefined {
  const written = textOf(getAt(doc.paperclip, 'adapter.type'));
  const type = findName(written, [...OURS.values(), ...OURS.keys(), ...SETTINGS.keys()]) ?? written;
  if (!type || OURS.has(type)) return OURS.get(type);
  if (identifier.safeParse(type).success && !UNMATCHED.test(type)) return type;
  warnings.push(
    `${doc.slug} asks for the adapter "${type}", which has no match here. It gets the default one.`,
  );
  return undefined;
}

export function readAdapterConfig(doc: Described, adapterType: string, warnings: string[] = []): Dict {
  const { model: _, ...config } = dictOf(getAt(doc.paperclip, 'adapter.config'));
  const applies = (key: string) => Object.hasOwn(SETTINGS.get(adapterType) ?? processLimits, key);
  const left = Object.keys(config).filter((key) => !applies(key));
  if (left.length)
    warnings.push(`${doc.slug}: these adapter settings are kept but not applied: ${left.join(', ')}.`);
  const applied = Object.fromEntries(Object.entries(config).filter(([key]) => applies(key)));
  if (adapterType !== 'process') return applied;

  const defaults = inputsOf(doc).filter(([, input]) => input.kind === 'plain' && textOf(input.default));
  const env = [
    ...defaults.map(([key, input]) => [key, input.default]),
    ...Object.entries(dictOf(applied.env)).map(([key, value]) => [key, dictOf(value).value ?? value]),
  ].flatMap(([key, value]) => (textOf(value) ? [[key, textOf(value)]] : []));
  delete applied.env;
  return env.length ? { ...applied, env: Object.fromEntries(env) } : applied;
}

const inputsOf = ({ paperclip }: Described): [string, Dict][] =>
  Object.entries(dictOf(getAt(paperclip, 'inputs.env'))).map(([key, input]) => [key, dictOf(input)]);

export function readEnvInputs(doc: Described, agentSlug: string | null): EnvInput[] {
  const required = textsOf(getAt(doc.front, 'requirements.secrets')).map((key): [string, Dict] => [
    key,
    { kind: 'secret', requirement: 'required' },
  ]);
  return [...required, ...inputsOf(doc)].map(([key, { kind, requirement, description }]) => ({
    key,
    agentSlug,
    kind: kind === 'secret' || (kind !== 'plain' && looksSecret(key)) ? 'secret' : 'plain',
    requirement: requirement === 'required' ? 'required' : 'optional',
    description: textOf(description),
  }));
}
