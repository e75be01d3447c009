const REFERENCE = /\{\{\s*secrets\.(\w+)\s*\}\}/g;

/** The names of the secrets that any template in these settings asks for. */
export function secretsNamedIn(settings: unknown): string[] {
  const references = [...JSON.stringify(settings ?? null).matchAll(REFERENCE)];
  return [...new Set(references.map(([, name = '']) => name))];
}

/** Secrets as template variables. */
export function secretVariables(secrets: Record<string, string> = {}): Record<string, string> {
  return Object.fromEntries(Object.entries(secrets).map(([name, value]) => [`secrets.${name}`, value]));
}
