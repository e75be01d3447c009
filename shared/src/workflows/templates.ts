import { LIMITS } from '../limits.ts';
import { nestsDeeperThan } from '../parse.ts';

/** `\{{` is a literal `{{`. */
const PLACEHOLDER = /\\\{\{|\{\{([^{}]*)\}\}/g;
const PATH = /^[\p{L}\p{N}_-]+(\.[\p{L}\p{N}_-]+)*$/u;
const CUT = ' […cut short; the whole is in .company-agents/workflow.json]';

/** `a.b[0]` as `['a', 'b', '0']`, or undefined if it is not a path. */
export function parsePath(text: string): string[] | undefined {
  const dotted = text.trim().replace(/\[(\d+)\]/g, '.$1');
  return PATH.test(dotted) ? dotted.split('.') : undefined;
}

/** What stands between each pair of braces, as written. */
export function placeholdersIn(template: string): string[] {
  return [...template.matchAll(PLACEHOLDER)].flatMap(([, inner]) => inner ?? []);
}

export function valueAt(root: unknown, path: readonly string[]): unknown {
  return path.reduce((parent, key) => {
    const holder = typeof parent === 'string' ? jsonIn(parent) : parent;
    const has = typeof holder === 'object' && holder !== null && Object.hasOwn(holder, key);
    return has ? (holder as Record<string, unknown>)[key] : undefined;
  }, root);
}

/** Models often give a structured answer as JSON in a string. */
function jsonIn(text: string): unknown {
  try {
    return nestsDeeperThan(text, LIMITS.jsonDepth) ? undefined : JSON.parse(text);
  } catch {
    return undefined;
  }
}

export function asText(value: unknown): string {
  return typeof value === 'string'
    ? value
    : value === undefined || value === null
      ? ''
      : JSON.stringify(value);
}

/**
 * Fills a template in one pass, so that nothing in a value is ever read as a template. A placeholder
 * that names no part of `scope` stays as it is. Values share the room that the text leaves.
 */
export function render(template: string, scope: object, maxChars: number = LIMITS.textChars): string {
  const room = Math.floor((maxChars - template.length) / Math.max(1, placeholdersIn(template).length));
  const filled = template.replace(PLACEHOLDER, (whole, inner: string | undefined) => {
    if (inner === undefined) return '{{';
    const path = parsePath(inner);
    if (!path || !Object.hasOwn(scope, path[0] ?? '')) return whole;
    const text = asText(valueAt(scope, path));
    if (text.length <= room) return text;
    // A note that is longer than the room would push the author's own words off the end.
    const note = room < CUT.length ? '…' : CUT;
    return text.slice(0, Math.max(0, room - note.length)) + note;
  });
  return filled.slice(0, maxChars).toWellFormed();
}
