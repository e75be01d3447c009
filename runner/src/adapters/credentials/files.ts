import { messageOf } from '@company-agents/shared/errors';
import { decodeText } from '@company-agents/shared/text';
import JSON5 from 'json5';
import { UserError } from '../../base/errors.ts';
import { readIfExists } from '../../base/files.ts';

export function readText(path: string): string {
  const bytes = readIfExists(path);
  return bytes ? decodeText(bytes, path) : '';
}

/** A runtime's own settings, which may have comments. A missing file counts as empty. */
export const readSettings = <Shape>(path: string): Partial<Shape> => parseSettings(readText(path), path);

export function parseSettings<Shape>(text: string, source: string): Partial<Shape> {
  try {
    return JSON5.parse(text.trim() || '{}') ?? {};
  } catch (error) {
    throw new UserError(`${source} cannot be read: ${messageOf(error)}`);
  }
}
