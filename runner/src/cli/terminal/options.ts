import { closeSync, openSync, readSync, statSync } from 'node:fs';
import { messageOf } from '@company-agents/shared/errors';
import { LIMITS } from '@company-agents/shared/limits';
import { parseUsd } from '@company-agents/shared/money/amounts';
import { decodeText } from '@company-agents/shared/text';
import { InvalidArgumentError, Option } from 'commander';
import { errorCode, UserError } from '../../base/errors.ts';

/** Lists for people stop here unless asked for more. With `--json` they are whole. */
const DEFAULT_ROWS = 50;
const PIPE_POLL_MS = 5;

export function dollars(text: string): number {
  try {
    return parseUsd(text);
  } catch (error) {
    throw new InvalidArgumentError(messageOf(error));
  }
}

export function wholeNumber(text: string): number {
  if (!/^(\d{1,15}|\d{1,3}([,_]\d{3}){1,4})$/.test(text.trim()))
    throw new InvalidArgumentError('Give a whole number, such as 250000.');
  return Number(text.replace(/[,_]/g, ''));
}

export function port(text: string): number {
  if (!/^\d{1,5}$/.test(text) || Number(text) > 65_535)
    throw new InvalidArgumentError('A port is a number from 0 to 65535.');
  return Number(text);
}

export function commaList(text: string): string[] {
  return text
    .split(',')
    .map((item) => item.trim())
    .filter(Boolean);
}

/** Commander turns a parser's null into '', so `none` travels as itself until `noneAsNull`. */
export function orNone<Value>(parser: (text: string) => Value): (text: string) => Value | 'none' {
  return (text) => (text.toLowerCase() === 'none' ? 'none' : parser(text));
}

export function noneAsNull<Value>(value: Value | 'none'): Value | null {
  return value === 'none' ? null : value;
}

export const limitOption = () =>
  new Option('--limit <n>', `the most to list (default: ${DEFAULT_ROWS}, or all with --json)`).argParser(
    wholeNumber,
  );

export const rowLimit = (json: boolean, limit: number | undefined): number =>
  limit ?? (json ? Number.POSITIVE_INFINITY : DEFAULT_ROWS);

/** A text file as people save it, or stdin for `-`. */
export function readTextFile(path: string): string {
  const stats = path === '-' ? undefined : statSync(path, { throwIfNoEntry: false });
  if (path !== '-' && !stats?.isFile() && !stats?.isFIFO()) throw new UserError(`There is no file ${path}.`);
  const what = path === '-' ? 'Standard input' : path;
  const bytes = readStart(path, LIMITS.requestBytes + 1);
  if (bytes.length > LIMITS.requestBytes)
    throw new UserError(`${what} is over the limit of ${LIMITS.requestBytes} bytes.`);
  return decodeText(bytes, what).replace(/\r\n?/g, '\n');
}

/** A pipe has no size to check beforehand, and may never end. */
function readStart(path: string, maxBytes: number): Buffer {
  const [fd, buffer] = [path === '-' ? 0 : openSync(path, 'r'), Buffer.alloc(maxBytes)];
  try {
    for (let offset = 0; ; ) {
      const count = readSome(fd, buffer.subarray(offset));
      if (!count) return buffer.subarray(0, offset);
      offset += count;
    }
  } finally {
    if (path !== '-') closeSync(fd);
  }
}

/** Node makes stdin non-blocking, so a read fails whenever the writer is behind. */
function readSome(fd: number, into: Buffer): number {
  for (;;) {
    try {
      return readSync(fd, into);
    } catch (error) {
      if (errorCode(error) !== 'EAGAIN') throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, PIPE_POLL_MS);
    }
  }
}

/** The value of a pair of options such as `--description` and `--description-file`. */
export function textOrFile(text: string | undefined, path: string | undefined): string | undefined {
  if (text !== undefined && path !== undefined)
    throw new UserError('Give the text or a file that holds it, not both.');
  return path === undefined ? text : readTextFile(path);
}
