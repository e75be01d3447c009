import { extname } from 'node:path/posix';

/** File systems allow 255, and a draft of the file adds to its name. */
const NAME_BYTES = 180;
const EXTENSION_BYTES = 20;
/** Separators, what Windows forbids, and characters that are invisible or turn the text around. */
const UNFIT = /[/\\<>:"|?*\p{Cc}\p{Cs}\p{Zl}\p{Zp}\p{Bidi_Control}\u200b\ufeff]/gu;
/** Devices on Windows, and what git takes for a repository. */
const RESERVED = /^((con|prn|aux|nul|com\d|lpt\d)(\..*)?|\.git|git~1)$/i;

/** A name that is one ordinary file on Linux, macOS and Windows. Most names come back unchanged. */
export function plainName(given: string): string {
  const name = trimmed(given.normalize('NFC').replace(UNFIT, '_')) || 'file';
  const [stem, extension] = split(name);
  const short = trimmed(cut(stem, NAME_BYTES - Buffer.byteLength(extension)) + extension) || 'file';
  return RESERVED.test(short) ? `_${short}` : short;
}

/** Hands out the names of one folder. A name that is taken, in any letter case, gets a number: `shot-2.png`. */
export class FileNames {
  readonly #taken = new Set<string>();

  take(given: string): string {
    const plain = plainName(given);
    const [stem, extension] = split(plain);
    let name = plain;
    for (let number = 2; this.#taken.has(folded(name)); number++) name = `${stem}-${number}${extension}`;
    this.#taken.add(folded(name));
    return name;
  }
}

const folded = (name: string) => name.toLowerCase().toUpperCase().normalize('NFD');
const trimmed = (name: string) => name.trimStart().replace(/[\s.]+$/, '');

function split(name: string): [stem: string, extension: string] {
  const extension = extname(name);
  if (!extension || Buffer.byteLength(extension) > EXTENSION_BYTES) return [name, ''];
  return [name.slice(0, -extension.length), extension];
}

/** Cuts between characters. */
function cut(text: string, bytes: number): string {
  return text.slice(0, new TextEncoder().encodeInto(text, new Uint8Array(bytes)).read);
}
