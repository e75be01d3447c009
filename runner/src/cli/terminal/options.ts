import { closeSync, openSync, readSync, statSync } from 'node:fs';
import { messageOf } from '@company-agents/shared/errors';
import { parseDuration, parseList, parseNumber } from '@company-agents/shared/input/values';
import { LIMITS } from '@company-agents/shared/limits';
import { formatUsd, parseUsd } from '@company-agents/shared/money/dollars';
import { decodeText } from '@company-agents/shared/text';
import { InvalidArgumentError, Option } from 'commander';
import { errorCode, UserError } from '../../base/errors.ts';

/** Lists for people stop here unless asked for more. With `--json` they are whole. */
const DEFAULT_ROWS = 50;
const PIPE_POLL_MS = 5;

/** Makes an option's parser of a reader of values. */
export function fromReader<Value>(reader: (text: string) => Value): (text: string) => Value {
  return (text) => {
    try {
      return reader(text);
    } catch (error) {
      throw new InvalidArgumentError(messageOf(error));
    }
  };
}

export function dollars(text: string): number {
  const usd = fromReader(parseUsd)(text);
  // A shell takes the `$2` of `$2.50` for a variable.
  if (text.startsWith('.'))
    console.error(
      `warning: ${text} is read as ${formatUsd(usd)}. If you typed a $ and a digit before it, the shell took them. Leave the $ out.`,
    );
  return usd;
}

export const seconds = fromReader(parseDuration);

export function wholeNumber(text: string): number {
  const number = fromReader(parseNumber)(text);
  if (!Number.isSafeInteger(number) || number < 0)
    throw new InvalidArgumentError('Give a whole number, such as 250000.');
  return number;
}

export function port(text: string): number {
  if (!/^\d{1,5}$/.test(text) || Number(text) > 65_535)
    throw new InvalidArgumentError('A port is a number from 0 to 65535.');
  return Number(text);
}

/** An option that is given again adds to its list. */
export function commaList(text: string, earlier?: unknown): string[] {
  return [...(Array.isArray(earlier) ? earlier : []), ...parseList(text)];
}

export const isNone = (text: unknown): boolean => typeof text === 'string' && /^none$/i.test(text);

export const listOrNone = (text: string, earlier?: unknown): string[] =>
  commaList(text, earlier).filter((name) => !isNone(name));

/** Commander turns a parser's null into '', so `none` travels as itself until `noneAsNull`. */
export function orNone<Value>(parser: (text: string, earlier?: unknown) => Value) {
  return (text: string, earlier?: unknown): Value | 'none' => (isNone(text) ? 'none' : parser(text, earlier));
}

export function noneAsNull<Value>(value: Value | 'none'): Value | null {
  return isNone(value) ? null : (value as Value);
}

export const limitOption = () =>
  new Option('-L, --limit <n>', `the most to list (default: ${DEFAULT_ROWS}, or all with --json)`).argParser(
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
