import { homedir } from 'node:os';

const VARIABLE = /\$([A-Za-z_]\w*)|\$\{([A-Za-z_]\w*)\}|%([A-Za-z_]\w*)%/g;

/** Fills in a leading `~`, and `$VAR`, `${VAR}` or `%VAR%`. A variable that is not set stays as it is written. */
export function expandPath(path: string): string {
  const filled = path.replace(VARIABLE, (whole, a, b, c) => process.env[a ?? b ?? c] || whole);
  return filled.replace(/^~(?=$|[\\/])/, () => homedir());
}

/** The first variable that `expandPath` left in a path. */
export const unsetVariableIn = (path: string): string | undefined => path.match(VARIABLE)?.[0];
