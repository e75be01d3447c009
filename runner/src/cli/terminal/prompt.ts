import { UserError } from '../../base/errors.ts';
import type { Cli } from './cli.ts';

export const canAsk = (cli: Cli): boolean => !cli.json && Boolean(process.stdin.isTTY);

export async function ask(kind: 'text' | 'password', message: string): Promise<string> {
  const answer = await (await import('@clack/prompts'))[kind]({ message, output: process.stderr });
  if (typeof answer !== 'string') throw new UserError('Cancelled.');
  return answer;
}
