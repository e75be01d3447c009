// Backups and archives are both text: a line of JSON that names the format, and then sealed lines.
import { closeSync, openSync, readSync, statSync } from 'node:fs';
import { UserError } from '../../base/errors.ts';
import { readLines } from '../../base/text-lines.ts';

export const LINE_BYTES = 4 * 1024 * 1024;

export async function* linesOf(path: string): AsyncGenerator<string> {
  // Sealing makes a line a third longer.
  for await (const line of readLines(path, 2 * LINE_BYTES)) if (line.trim()) yield line.trim();
}

export function checkStart(path: string, format: string, noun: string): void {
  if (!statSync(path, { throwIfNoEntry: false })?.isFile()) throw new UserError(`There is no file ${path}.`);
  const start = Buffer.alloc(200);
  const file = openSync(path, 'r');
  readSync(file, start);
  closeSync(file);
  // Without its zero bytes, UTF-16 reads as ASCII.
  if (!start.toString('latin1').replaceAll('\0', '').includes(format))
    throw new UserError(`${path} is not a company-agents ${noun}.`);
}
