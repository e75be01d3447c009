import type { Memory } from '@company-agents/shared/contract/memory';

const KEY_WEIGHT = 3;
const MOST_TERMS = 32;

/** Normalises text for comparison, ignoring letter case and how accents are encoded. */
export const fold = (text: string): string => text.normalize('NFKC').toLowerCase();

/**
 * The notes that hold any word of the query, best first. Rare words and words in a key count most.
 * A word matches inside longer ones, which also serves scripts written without spaces.
 */
export function searchNotes(notes: Memory[], query: string): Memory[] {
  const terms = [...new Set(fold(query).match(/[\p{L}\p{M}\p{N}]+/gu) ?? [fold(query)])].slice(0, MOST_TERMS);
  const scored = notes.map((note) => ({ note, key: fold(note.key), value: fold(note.value), score: 0 }));
  for (const term of terms) {
    const hits = scored.filter(({ key, value }) => key.includes(term) || value.includes(term));
    const rarity = Math.log(1 + notes.length / hits.length);
    for (const hit of hits) hit.score += rarity * (hit.key.includes(term) ? KEY_WEIGHT : 1);
  }
  return scored
    .filter(({ score }) => score > 0)
    .sort((a, b) => b.score - a.score)
    .map(({ note }) => note);
}
