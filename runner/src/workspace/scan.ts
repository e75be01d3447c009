import { type Repo, revisions } from './repo.ts';

const MARKERS = ['\n<<<<<<< ', '\n>>>>>>> '];
const LFS_POINTER =
  /^version https:\/\/git-lfs\.github\.com\/spec\/v1\n(?:.*\n)*?oid sha256:([0-9a-f]{64})\n/;
const LFS_POINTER_BYTES = 1024;

/** Reads one file in pieces, for what must not be pushed. */
export class Scan {
  /** The secrets that it holds. */
  readonly secrets = new Set<string>();
  readonly #wanted: Map<string, string>;
  readonly #overlap: number;
  readonly #markers = new Set<string>();
  #tail = '\n';
  #start = '';
  #bytes = 0;

  /** `wanted` is from `searchTerms`. */
  constructor(wanted: Map<string, string>) {
    this.#wanted = wanted;
    this.#overlap = wanted.keys().reduce((longest, { length }) => Math.max(longest, length), 16);
  }

  push(chunk: Buffer): void {
    const piece = chunk.toString('latin1');
    const text = this.#tail + piece;
    if (this.#bytes < LFS_POINTER_BYTES) this.#start += piece.slice(0, LFS_POINTER_BYTES);
    this.#bytes += chunk.length;
    for (const [term, secret] of this.#wanted) if (text.includes(term)) this.secrets.add(secret);
    for (const marker of MARKERS) if (text.includes(marker)) this.#markers.add(marker);
    this.#tail = text.slice(-this.#overlap);
  }

  get hasMarkers(): boolean {
    return this.#markers.size === MARKERS.length && !this.#start.includes('\0');
  }

  /** The content that it stands for, if it is a Git LFS pointer. */
  get lfsObject(): string | undefined {
    return this.#bytes <= LFS_POINTER_BYTES ? this.#start.match(LFS_POINTER)?.[1] : undefined;
  }
}

export const searchTerms = (secrets: readonly string[]) =>
  new Map(secrets.map((secret) => [Buffer.from(secret).toString('latin1'), secret]));

/** Scans git objects of any size, with little memory. */
export async function scanObjects(
  repo: Repo,
  ids: string[],
  wanted: Map<string, string>,
): Promise<Map<string, Scan>> {
  const scans = new Map<string, Scan>();
  let [header, left] = ['', 0];
  let scan: Scan | undefined;
  // Each object is a line `ID TYPE SIZE`, its bytes, and a line break.
  const onOutput = (chunk: Buffer) => {
    for (let at = 0; at < chunk.length; ) {
      if (left) {
        const taken = Math.min(left, chunk.length - at);
        scan?.push(chunk.subarray(at, at + Math.min(taken, left - 1)));
        [at, left] = [at + taken, left - taken];
        continue;
      }
      const end = chunk.indexOf('\n', at);
      header += chunk.toString('latin1', at, end === -1 ? undefined : end);
      if (end === -1) return;
      const [id = '', , size] = header.split(' ');
      scan = new Scan(wanted);
      scans.set(id, scan);
      [header, at, left] = ['', end + 1, size ? Number(size) + 1 : 0];
    }
  };
  await repo.with({ onOutput }).bytes(['cat-file', '--batch'], revisions([...new Set(ids)], []));
  return scans;
}
