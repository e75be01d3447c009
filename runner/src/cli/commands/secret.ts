import { LIMITS } from '@company-agents/shared/limits';
import { decodeText } from '@company-agents/shared/text';
import type { Command } from 'commander';
import { UserError } from '../../base/errors.ts';
import { checkSecretName } from '../../config/secret-references.ts';
import type { SecretStore } from '../../vault/secrets.ts';
import { action, type Cli } from '../terminal/cli.ts';
import { ago } from '../terminal/output.ts';

/** These work without a setting, and naming one in an agent's settings would hand it to the agent. */
const FOUND_BY_NAME: [names: RegExp, use: string][] = [
  [/^(GH|GITHUB)(_ENTERPRISE)?_TOKEN$/, 'This machine now uses it for pull requests and issues.'],
  [
    /^(ANTHROPIC|OPENAI|CODEX|GEMINI)_API_KEY$/,
    'To see which runtimes use it, through the meter: company-agents doctor',
  ],
];

export function addCommands(program: Command): void {
  const secret = program
    .command('secret')
    .description('secrets for integrations and adapters, on this machine');
  secret
    .command('set <name>')
    .description('store a secret, from stdin or a prompt')
    .allowExcessArguments()
    .hook('preAction', ({ args }) => {
      if (args.length > 1)
        throw new UserError(
          'Give the value on stdin or at the prompt. Other programs can read a command line.',
        );
    })
    .action(action(set));
  secret.command('list').description('list the names of the secrets').action(action(list));
  secret.command('rm <name>').alias('remove').description('remove a secret').action(action(remove));
}

export async function openSecrets({ home }: Cli): Promise<SecretStore> {
  return new (await import('../../vault/secrets.ts')).SecretStore(home);
}

async function set(cli: Cli, _: object, name: string): Promise<void> {
  checkSecretName(name);
  const typed = process.stdin.isTTY ? await ask(cli, name) : await readStdin();
  const value = typed.trim();
  if (value && value !== typed) cli.note('The white space around the value is left out.');
  await (await openSecrets(cli)).set(name, value);
  const { SHORTEST_SECRET } = await import('../../base/redactor.ts');
  if (value.length < SHORTEST_SECRET)
    cli.note(`A value of under ${SHORTEST_SECRET} characters is too short to be redacted from logs.`);
  const use = FOUND_BY_NAME.find(([names]) => names.test(name))?.[1];
  await cli.print({ name }, () => `Set ${name}. ${use ?? `Use it in config.json as {{secrets.${name}}}.`}`);
}

async function list(cli: Cli): Promise<void> {
  const secrets = await (await openSecrets(cli)).list();
  await cli.printTable(secrets, 'No secrets. Add one with: company-agents secret set NAME', [
    { heading: 'name', cell: ({ name }) => name, width: 100 },
    { heading: 'set', cell: ({ updatedAt }) => ago(updatedAt) },
  ]);
}

async function remove(cli: Cli, _: object, name: string): Promise<void> {
  await (await openSecrets(cli)).remove(name);
  await cli.print({ name }, () => `Removed ${name}.`);
}

async function ask(cli: Cli, name: string): Promise<string> {
  if (cli.json) throw new UserError('With --json nothing prompts. Pipe the value to stdin.');
  const { isCancel, password } = await import('@clack/prompts');
  const value = await password({ message: `The value of ${name}` });
  if (isCancel(value)) throw new UserError('Nothing was set.');
  return value ?? '';
}

async function readStdin(): Promise<string> {
  let bytes = Buffer.alloc(0);
  for await (const chunk of process.stdin) {
    bytes = Buffer.concat([bytes, chunk]);
    // In UTF-16 the same text is twice the size.
    if (bytes.length > 2 * LIMITS.secretBytes + 8)
      throw new UserError(`The value is over the limit of ${LIMITS.secretBytes} bytes.`);
  }
  // `echo` and editors end the last line, and that is no part of a key.
  return decodeText(bytes, 'The value').replaceAll('\r\n', '\n').replace(/\n$/, '');
}
