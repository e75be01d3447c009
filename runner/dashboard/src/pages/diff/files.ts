export interface ChangedFile {
  path: string;
  /** Its part of the diff. */
  text: string;
  added: number;
  removed: number;
  /** What happened to it, besides its lines. */
  notes: string[];
}

const ESCAPES: Record<string, string> = { a: '\x07', b: '\b', t: '\t', n: '\n', v: '\v', f: '\f', r: '\r' };

/** Git quotes a name that has unusual characters, and writes their bytes in octal. */
function unquote(name: string): string {
  if (!name.startsWith('"')) return name;
  return name
    .slice(1, -1)
    .replace(/((?:\\[0-7]{3})+)|\\(.)/g, (_, octal: string | undefined, letter: string) => {
      const bytes = octal
        ?.slice(1)
        .split('\\')
        .map((byte) => Number.parseInt(byte, 8));
      return bytes ? new TextDecoder().decode(Uint8Array.from(bytes)) : (ESCAPES[letter] ?? letter);
    });
}

/** Splits a diff into files, and counts their lines. A file is parsed only once it is shown. */
export function filesOf(diff: string): ChangedFile[] {
  // Not the `m` flag, for which a carriage return in a file's own text would start a line too.
  return diff.split(/\n(?=diff --git )/).flatMap((text) => {
    if (!text.startsWith('diff --git ')) return [];
    const start = text.indexOf('\n@@');
    const head = (start < 0 ? text : text.slice(0, start)).split('\n');
    const field = (name: string) => head.find((line) => line.startsWith(`${name} `))?.slice(name.length + 1);
    // Unless it was renamed, the first line has its name twice.
    const names = field('diff --git') ?? '';
    const moved = field('rename to') ?? field('copy to');
    const path = moved ? unquote(moved) : unquote(names.slice((names.length + 1) / 2)).slice(2);
    const count = (sign: string) => (start < 0 ? 0 : text.slice(start).split(`\n${sign}`).length - 1);
    const notes = [
      field('new file') && (field('new file') === 'mode 120000' ? 'New link' : 'New'),
      field('deleted file') && 'Deleted',
      moved && `Was ${unquote(field('rename from') ?? field('copy from') ?? '')}`,
      field('new mode') && `Mode ${field('old mode')?.slice(-3)} to ${field('new mode')?.slice(-3)}`,
      (field('Binary files') ?? field('GIT binary')) && 'Binary',
    ].filter((note): note is string => Boolean(note));
    return { path, text, added: count('+'), removed: count('-'), notes };
  });
}
