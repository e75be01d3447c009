import { posix } from 'node:path';
import { type Path, readBySchema } from '@company-agents/shared/input/read';
import { truncate } from '@company-agents/shared/text';
import type { Doc } from './discover.ts';
import { FRONT_MATTER } from './schemas.ts';

const KEYS_SHOWN = 40;
const FILES_SHOWN = 10;
/** Files that could hold settings or instructions, unlike images and the usual notes of a repository. */
const COULD_APPLY =
  /\.(md|markdown|ya?ml|jsonc?|toml)(\.txt)?$|(^|\/)(company|team|agents?|project|task|skill)(\.txt)?$/i;
const REPOSITORY_NOTE =
  /(^|\/)(readme|licen[cs]e|notice|changelog|contributing|security|code_of_conduct)[^/]*$|^\.github\//i;

const listed = (names: string[], most: number) =>
  names.slice(0, most).join(', ') + (names.length > most ? ` and ${names.length - most} more` : '');

/** One warning for all of a file's keys that are not applied. Those that look like slips come first. */
export function describeUnapplied(where: string, keys: { path: Path; meant?: string }[]): string[] {
  const names = keys
    .toSorted((a, b) => Number(!a.meant) - Number(!b.meant))
    .map(({ path, meant }) => {
      const place = truncate(path.filter((part) => typeof part === 'string').join('.'), 100);
      return meant ? `${place} (did you mean ${meant}?)` : place;
    });
  return names.length
    ? [`${where}: these keys are kept but not applied: ${listed([...new Set(names)], KEYS_SHOWN)}.`]
    : [];
}

/** The front matter and the files that an import does nothing with, in a line for each kind of document. */
export function findUnapplied(docs: Doc[]): string[] {
  const keys = Object.entries(FRONT_MATTER).flatMap(([kind, schema]) => {
    const found = docs
      .filter((doc) => doc.kind === kind)
      .map((doc) => ({ doc, unknown: readBySchema(schema, doc.front).unknownKeys }))
      .filter(({ unknown }) => unknown.length);
    const where = listed(
      found.map(({ doc }) => doc.path),
      1,
    );
    return describeUnapplied(
      where,
      found.flatMap(({ unknown }) => unknown),
    );
  });
  // An agent's files and a skill's reach its runs. A package's own files among them do not.
  const isOurs = (path: string) => /(^|\/)\.?(paperclip|company-agents)\.ya?ml$/i.test(path);
  const files = docs.flatMap(({ kind, path, files }) =>
    [...files.keys()]
      .filter((name) => (kind === 'agent' || kind === 'skill' ? isOurs(name) : COULD_APPLY.test(name)))
      .map((name) => posix.join(posix.dirname(path), name))
      .filter((name) => !REPOSITORY_NOTE.test(name)),
  );
  return [
    ...keys,
    ...(files.length ? [`These files are kept but not applied: ${listed(files, FILES_SHOWN)}.`] : []),
  ];
}
