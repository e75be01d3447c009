import { join } from 'node:path';
import { capture } from './capture.ts';
import { checkOut } from './checkout.ts';
import { cloneFile, excludedIn } from './clone-record.ts';
import { writeGitDir } from './git-dir.ts';
import type { Site } from './inspector.ts';
import type { Remains } from './reading.ts';
import { Reading } from './reading.ts';
import { GitState } from './refs.ts';
import { RUNNER } from './repo.ts';
import { writeBundle } from './saved-work.ts';
import { UNCOMMITTED_WORK } from './workflow-workspace.ts';

/** Puts a workspace's files back with a new commit, so that nothing is lost and a pushed branch needs no force. */
export async function rollBack(
  site: Site,
  remains: Remains & { folder: string },
  bundle: string,
  name: string,
): Promise<string> {
  const { folder, base } = remains;
  const record = cloneFile(site.home, folder).read();
  const known = record?.address && base ? [base] : [];
  const { commit: before } = await capture(site, folder, {
    ...UNCOMMITTED_WORK,
    bundle: { path: bundle, known },
  });
  await using reading = await Reading.of(site, { ...remains, bundles: [bundle, ...remains.bundles] });
  const { repo } = reading;
  const target = await reading.resolve(name);
  const commit = await repo.commit(
    await repo.treeOf(target),
    [before ?? target],
    `Roll back to ${target.slice(0, 8)}`,
    RUNNER,
  );

  const carrier = join(repo.dir, 'roll-back.bundle');
  await writeBundle(repo, carrier, { commit, draft: commit, state: undefined, known, published: [] });
  const [store] = record?.stores ?? [];
  writeGitDir(folder, {
    committer: RUNNER,
    excluded: excludedIn(record),
    store,
    origin: record?.address,
    lfs: record?.lfs,
  });
  const branch =
    record?.branch ?? GitState.of(folder).branch?.match(/^refs\/heads\/([\w/-]+)$/)?.[1] ?? 'main';
  await checkOut(site, folder, record, { commit, branch, bundle: carrier });
  return commit;
}
