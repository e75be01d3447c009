import { checkOut } from './checkout.ts';
import { excludedIn } from './clone-record.ts';
import { writeGitDir } from './git-dir.ts';
import type { Site } from './inspector.ts';
import { Reading } from './reading.ts';
import type { Committer } from './repo.ts';

// The workspace of a task with no repository: an empty git repository, whose work stays on this machine.

export function openPlain(folder: string, committer: Committer): void {
  writeGitDir(folder, { committer, excluded: excludedIn(undefined) });
}

/** Fills a new workspace with saved work. */
export async function restorePlain(site: Site, folder: string, bundle: string): Promise<void> {
  await using saved = await Reading.of(site, { bundles: [bundle] });
  if (saved.head)
    await checkOut(site, folder, undefined, { commit: saved.head, branch: 'main', bundle, fresh: true });
}
