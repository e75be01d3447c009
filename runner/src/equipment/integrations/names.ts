import { createHash } from 'node:crypto';

/** Model APIs take 64 letters, digits, `_` and `-`, and agent CLIs add a prefix up to `mcp__company__`. */
export const LONGEST_NAME = 50;
const DIGEST_CHARS = 6;

/** What agents call an integration's tool. A name that is too long, or taken, ends in a digest. */
export function toolName(integration: string, tool: string, taken: ReadonlySet<string>): string {
  const name = `${integration}_${tool.replace(/[^\w-]/g, '_')}`;
  if (name.length <= LONGEST_NAME && !taken.has(name)) return name;
  const digest = createHash('sha256').update(tool).digest('hex').slice(0, DIGEST_CHARS);
  return `${name.slice(0, LONGEST_NAME - DIGEST_CHARS - 1)}_${digest}`;
}
