import { existsSync, readdirSync, realpathSync } from 'node:fs';
import { join, posix } from 'node:path';
import { LIMITS } from '@company-agents/shared/limits';
import { decodeText } from '@company-agents/shared/text';
import { parse } from 'yaml';
import { isRealFolder, readInside, staysInside } from '../../workspace/files.ts';

const FRONT_MATTER = /^---\r?\n([\s\S]*?)\r?\n---[^\n]*\n?/;

/** Reads a workspace by relative path. A link is followed only if it ends inside the workspace. */
export class WorkspaceReader {
  readonly root: string;
  /** The paths that were asked for and lead outside. */
  readonly escaping = new Set<string>();

  constructor(root: string) {
    this.root = root;
  }

  /** Where a path ends, unless it is missing or leads outside. */
  resolve(path: string): string | undefined {
    const full = join(this.root, path);
    if (!existsSync(full)) return undefined;
    if (staysInside(this.root, full)) return realpathSync.native(full);
    this.escaping.add(path);
    return undefined;
  }

  /** Undefined for anything but a text file within the size limit. */
  text(path: string): string | undefined {
    const real = this.resolve(path);
    const bytes = real && readInside(this.root, real, LIMITS.ruleBytes);
    try {
      return bytes ? decodeText(bytes, path) : undefined;
    } catch {
      return undefined;
    }
  }

  /** The paths in a folder, in the same order on every machine. */
  list(folder: string): string[] {
    const real = this.resolve(folder);
    const names = real && isRealFolder(real) ? readdirSync(real).sort() : [];
    return names.map((name) => posix.join(folder, name));
  }
}

/** Agent CLIs accept front matter that is not quite YAML, such as a description with a colon in it. */
export function splitFrontMatter(text: string): { fields: Record<string, unknown>; body: string } {
  const [whole = '', matter = ''] = text.match(FRONT_MATTER) ?? [];
  const body = text.slice(whole.length);
  try {
    return { fields: { ...parse(matter, { logLevel: 'error' }) }, body };
  } catch {
    const lines = [...matter.matchAll(/^([\w-]+): (.+)$/gm)];
    return { fields: Object.fromEntries(lines.map(([, key, value]) => [key, value])), body };
  }
}
