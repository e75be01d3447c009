import { ApiError } from '@company-agents/shared/errors';
import { LIMITS } from '@company-agents/shared/limits';
import type { Reading } from '../../workspace/reading.ts';

/** An ordinary file in `git ls-tree -l`. Links and pointers to other repositories have other modes. */
const LISTED = /^100(644|755) blob (\w+) +(\d+)\t(.*)$/s;

/** The files of a workspace's newest commit, and the paths of what is there but is no ordinary file. */
export async function madeFiles({ repo, head }: Pick<Reading, 'repo' | 'head'>) {
  const listing = head ? (await repo.bytes(['ls-tree', '-r', '-l', '-z', head])).toString() : '';
  const lines = listing.split('\0').filter(Boolean);
  const entries = lines.flatMap((line) => {
    const [, mode, blob, size, path = ''] = line.match(LISTED) ?? [];
    return blob ? { path, blob, size: Number(size), executable: mode === '755' } : [];
  });
  const bytes = entries.reduce((sum, { size }) => sum + size, 0);
  if (bytes > LIMITS.taskAttachmentBytes) {
    throw new ApiError(
      'too_large',
      `The run's files are ${bytes} bytes; the limit is ${LIMITS.taskAttachmentBytes}. Take them with: company-agents run patch`,
    );
  }
  const asked = entries.map(({ blob }) => `${blob}\n`).join('');
  const output = asked ? await repo.bytes(['cat-file', '--batch'], asked) : Buffer.alloc(0);
  // Each answer is a heading line, the content and a line break.
  let offset = 0;
  const files = entries.map(({ path, size, executable }) => {
    const start = output.indexOf('\n', offset) + 1;
    offset = start + size + 1;
    return { path, executable, base64: output.toString('base64', start, start + size) };
  });
  const leftOut = lines
    .filter((line) => !LISTED.test(line))
    .map((line) => line.slice(line.indexOf('\t') + 1));
  return { files, leftOut };
}
