import { UserError } from '../base/errors.ts';

const NAME = /^[A-Za-z_]\w{0,99}$/;
const REFERENCE = /\{\{\s*secrets\.(\w+)\s*\}\}/g;

export function checkSecretName(name: string): void {
  if (NAME.test(name)) return;
  // The error does not quote the name, in case it was typed as NAME=value.
  throw new UserError(
    "A secret's name is up to 100 letters, digits and _, and starts with no digit. Its value goes on stdin.",
  );
}

/** The names of the secrets that any template in these settings asks for. */
export function secretsNamedIn(settings: unknown): string[] {
  const references = [...JSON.stringify(settings ?? null).matchAll(REFERENCE)];
  return [...new Set(references.map(([, name = '']) => name))];
}

/** Secrets as template variables. */
export function secretVariables(secrets: Record<string, string> = {}): Record<string, string> {
  return Object.fromEntries(Object.entries(secrets).map(([name, value]) => [`secrets.${name}`, value]));
}
