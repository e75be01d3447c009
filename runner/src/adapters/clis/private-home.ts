import { existsSync, rmSync, symlinkSync } from 'node:fs';
import { basename, join } from 'node:path';

/**
 * Links those of `paths` that exist into a run's private copy of a runtime's home, and returns them. With
 * links, a login that the runtime refreshes is refreshed for its user too, and no copy is left behind.
 */
export function linkInto(folder: string, paths: string[]): string[] {
  return paths.filter((path) => {
    const link = join(folder, basename(path));
    rmSync(link, { force: true, recursive: true });
    if (existsSync(path)) symlinkSync(path, link);
    return existsSync(path);
  });
}
