import { existsSync, realpathSync } from 'node:fs';
import { decodeText } from '@company-agents/shared/text';
import { applyEdits, findNodeAtLocation, modify, parseTree } from 'jsonc-parser';
import { readIfExists, writeAtomically } from '../base/files.ts';
import { loadConfig, parseConfig } from './load.ts';

/** A place in the file and its new value. Null removes it. */
export type ConfigChange = [path: string[], value: unknown];

/** Changes `config.json` in place, keeping its comments, and writes nothing unless the result is valid. */
export function editConfig(path: string, changes: ConfigChange[]): void {
  loadConfig(path);
  let text = decodeText(readIfExists(path) ?? new Uint8Array(), path);
  if (!parseTree(text)) text = `${text.trimEnd()}\n{}\n`.trimStart();
  const indent = text.match(/^[ \t]+(?=")/m)?.[0] ?? '  ';
  const formattingOptions = { insertSpaces: !indent.includes('\t'), tabSize: indent.length };
  for (const [place, value] of changes) {
    const tree = parseTree(text);
    if (value === null && !(tree && findNodeAtLocation(tree, place))) continue;
    // Appending would put the new property between the last one and its comment.
    text = applyEdits(
      text,
      modify(text, place, value ?? undefined, { formattingOptions, getInsertionIndex: () => 0 }),
    );
  }
  parseConfig(text, path);
  // Write through a symlink, so that a config linked from someone's dotfiles stays linked.
  writeAtomically(existsSync(path) ? realpathSync(path) : path, text);
}
