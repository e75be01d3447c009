// A script in place of a model, for the repository in `examples/word-count`. The check, review and merge are real.
import { appendFileSync, existsSync, readFileSync, writeFileSync } from 'node:fs';
import { runGit } from '../../host/git.ts';
import type { Call, ExampleTask } from './task.ts';

const [SOURCE, TEST] = ['words.mjs', 'test.mjs'];
const WORD = /^const WORD = .*$/m;
const NEW_CASE = `expectCount("don't stop", 2);\n`;

export const isWordCount = (): boolean =>
  existsSync(SOURCE) && existsSync(TEST) && WORD.test(readFileSync(SOURCE, 'utf8'));

/** Its first try forgets accented letters, and it mends that once the check has said so. */
export async function mendWordCount({ comments }: ExampleTask, call: Call): Promise<string> {
  const source = readFileSync(SOURCE, 'utf8');
  const hasFailed = comments.some(({ body }) => body.includes('naïve'));
  const [pattern, text] = hasFailed
    ? ["/[\\p{L}']+/gu", 'My pattern split words at accented letters. It now takes any letter.']
    : ["/[a-z']+/gi", 'A word may now have an apostrophe in it. I added a test for that.'];
  writeFileSync(SOURCE, source.replace(WORD, `const WORD = ${pattern};`));
  if (!readFileSync(TEST, 'utf8').includes(NEW_CASE)) appendFileSync(TEST, NEW_CASE);
  await call('post_comment', { text });
  return 'A word may have an apostrophe in it.';
}

/** Approves a change that adds to the tests, and takes nothing out of them. */
export async function reviewChange({ base, commit }: { base: string; commit: string }) {
  const counts = await runGit([], ['diff', '--numstat', base, commit, '--', '*test*'], {
    cwd: process.cwd(),
  });
  const files = counts.toString().split('\n').filter(Boolean);
  return files.length && files.every((line) => line.split('\t')[1] === '0')
    ? { verdict: 'approve', comments: 'It adds a test, and weakens none.' }
    : {
        verdict: 'request_changes',
        comments: 'Add a test for this change, and leave the others as they are.',
      };
}
