import { createReadStream } from 'node:fs';
import { detectEncoding } from '@company-agents/shared/text';
import { UserError } from './errors.ts';

/** The lines of a file that can outgrow memory, and that PowerShell's `>` may have saved as UTF-16. */
export async function* readLines(path: string, maxChars: number): AsyncGenerator<string, undefined> {
  let decoder: InstanceType<typeof TextDecoder> | undefined;
  let rest = '';
  for await (const chunk of createReadStream(path) as AsyncIterable<Buffer>) {
    decoder ??= new TextDecoder(detectEncoding(chunk));
    const lines = (rest + decoder.decode(chunk, { stream: true })).split(/\r\n?|\n/);
    rest = lines.pop() ?? '';
    if (rest.length > maxChars) throw new UserError(`${path} has a line of over ${maxChars} characters.`);
    yield* lines;
  }
  if (rest) yield rest;
}
