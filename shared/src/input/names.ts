// How a typed name is compared with the known ones. The dashboard loads this, so it declares no schema.

import { distance } from 'fastest-levenshtein';
import { slugify } from '../text.ts';

/** No name is this long, and comparing takes time that grows with the length. */
const LONGEST_NAME = 200;
const SHORTEST_STEM = 4;

/** A name without its letter case and separators: `Task_Budget` and `taskBudget` fold to the same. */
export const foldName = (name: string): string =>
  name
    .normalize('NFKC')
    .toLowerCase()
    .replace(/[\s._-]/g, '');

/** The known name that was typed, in any letter case and with any separators. An exact match comes first. */
export function findName<Name extends string>(typed: string, known: readonly Name[]): Name | undefined {
  if (known.includes(typed as Name)) return typed as Name;
  const folded = foldName(typed);
  return known.find((name) => foldName(name) === folded);
}

/** The records that `typed` means: by id or slug, or else by display name, in any letter case. */
export function recordsNamed<Item extends { id: string; slug?: string; name?: string }>(
  items: Item[],
  typed: string,
): Item[] {
  const wanted = slugify(typed);
  const rules: ((item: Item) => boolean)[] = [
    ({ id, slug }) => id === typed.toLowerCase() || slug === typed.toLowerCase(),
    ({ name }) => name?.toLowerCase() === typed.trim().toLowerCase(),
    ({ slug }) => slug === wanted,
    ({ name = '' }) => wanted !== '' && slugify(name) === wanted,
  ];
  return rules.map((rule) => items.filter(rule)).find((found) => found.length) ?? [];
}

/** The known name that a slip of the fingers would turn into `typed`. */
export function misspeltName(typed: string, known: readonly string[]): string | undefined {
  if (typed.length > LONGEST_NAME) return undefined;
  const folded = foldName(typed);
  const letters = (name: string) => [...name].sort().join('');
  const edits = (name: string) => {
    const count = distance(folded, name);
    // Two swapped letters are one slip.
    return count === 2 && letters(name) === letters(folded) ? 1 : count;
  };
  const allowed = folded.length > 7 ? 2 : folded.length > 1 ? 1 : 0;
  return known
    .map((name) => ({ name, edits: edits(foldName(name)) }))
    .filter(({ edits }) => edits <= allowed)
    .sort((a, b) => a.edits - b.edits)[0]?.name;
}

/** The known name that was most likely meant: a misspelt one, or else one that is a part of the other. */
export function nearestName(typed: string, known: readonly string[]): string | undefined {
  const folded = foldName(typed.slice(0, LONGEST_NAME));
  const holds = (whole: string, part: string) => part.length >= SHORTEST_STEM && whole.includes(part);
  const gap = (name: string) => Math.abs(name.length - typed.length);
  return (
    misspeltName(typed, known) ??
    known
      .filter((name) => holds(foldName(name), folded) || holds(folded, foldName(name)))
      .sort((a, b) => gap(a) - gap(b))[0]
  );
}

/** A sentence to put after another, or nothing if no name is near. */
export function didYouMean(typed: string, known: readonly string[]): string {
  const nearest = nearestName(typed, known);
  return nearest === undefined ? '' : ` Did you mean "${nearest}"?`;
}
