type Fields = Record<string, unknown>;

const isFields = (value: unknown): value is Fields =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

/** A text area gives back every line break as `\n`, whatever it was given. */
const canonical = (value: unknown) =>
  JSON.stringify(value, (_, each) => (typeof each === 'string' ? each.replace(/\r\n?/g, '\n') : each));
const same = (a: unknown, b: unknown) => canonical(a) === canonical(b);

/** The fields that differ from the record's. Sending the rest would audit, and act on, changes that nobody made. */
export function changesTo<Given extends object>(record: object, fields: Given): Partial<Given> {
  const changed = Object.entries(fields).filter(([key, value]) => !same(value, (record as Fields)[key]));
  return Object.fromEntries(changed) as Partial<Given>;
}

export interface Clash {
  path: string[];
  theirs: unknown;
}

/**
 * Puts a person's edit of `opened` on top of `latest`. A route replaces an object whole, so objects are merged
 * key by key. Where both changed one value the edit wins, and `clashes` names it.
 */
export function mergeEdit<Given extends object>(opened: object, edited: Given, latest: object) {
  const clashes: Clash[] = [];
  function merge(base: unknown, mine: unknown, theirs: unknown, path: string[]): unknown {
    if (same(base, mine)) return theirs;
    if (isFields(base) && isFields(mine) && isFields(theirs)) {
      const keys = [...new Set([theirs, mine, base].flatMap(Object.keys))];
      return Object.fromEntries(
        keys.map((key) => [key, merge(base[key], mine[key], theirs[key], [...path, key])]),
      );
    }
    if (!same(base, theirs) && !same(mine, theirs)) clashes.push({ path, theirs });
    return mine;
  }
  const merged = Object.entries(edited).map(([key, mine]) => [
    key,
    merge((opened as Fields)[key], mine, (latest as Fields)[key], [key]),
  ]);
  return { changes: changesTo(latest, Object.fromEntries(merged) as Given), clashes };
}
