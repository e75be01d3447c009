import {
  computeNewLineNumber,
  computeOldLineNumber,
  type HunkData,
  type HunkTokens,
  markEdits,
  tokenize,
} from 'react-diff-view';
import bash from 'refractor/bash';
import { refractor } from 'refractor/core';
import cpp from 'refractor/cpp';
import csharp from 'refractor/csharp';
import css from 'refractor/css';
import go from 'refractor/go';
import java from 'refractor/java';
import json from 'refractor/json';
import kotlin from 'refractor/kotlin';
import python from 'refractor/python';
import ruby from 'refractor/ruby';
import rust from 'refractor/rust';
import sql from 'refractor/sql';
import swift from 'refractor/swift';
import toml from 'refractor/toml';
import tsx from 'refractor/tsx';
import yaml from 'refractor/yaml';

for (const language of [
  bash,
  cpp,
  csharp,
  css,
  go,
  java,
  json,
  kotlin,
  python,
  ruby,
  rust,
  sql,
  swift,
  toml,
  tsx,
  yaml,
])
  refractor.register(language);
// Most file endings are already names of their language.
refractor.alias({
  c: 'h',
  cpp: ['cc', 'hpp'],
  javascript: ['mjs', 'cjs'],
  rust: 'rs',
  typescript: ['mts', 'cts'],
});

/** Some grammars take quadratic time on long lines, such as minified ones. */
const MOST_LINE_CHARS = 1000;

/** The viewer expects the list of nodes that earlier versions of refractor gave. */
const highlighter = {
  highlight: (text: string, language: string) => refractor.highlight(text, language).children,
};

/** Without `coloured` the tokens are plain, which is quick. */
export function highlight(hunks: HunkData[], path: string, coloured: boolean): HunkTokens {
  const changes = hunks.flatMap((hunk) => hunk.changes);
  const language = path.slice(path.lastIndexOf('.') + 1).toLowerCase();
  if (coloured && changes.every(({ content }) => content.length <= MOST_LINE_CHARS)) {
    const enhancers = [markEdits(hunks, { type: 'line' })];
    return refractor.registered(language)
      ? tokenize(hunks, { enhancers, highlight: true, language, refractor: highlighter as never })
      : tokenize(hunks, { enhancers });
  }
  const tokens: HunkTokens = { old: [], new: [] };
  for (const change of changes) {
    const line = [{ type: 'text', value: change.content }];
    if (change.type !== 'insert') tokens.old[computeOldLineNumber(change) - 1] = line;
    if (change.type !== 'delete') tokens.new[computeNewLineNumber(change) - 1] = line;
  }
  return tokens;
}
