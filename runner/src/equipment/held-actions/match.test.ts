import * as fc from 'fast-check';
import { quote } from 'shell-quote';
import { expect, test } from 'vitest';
import { BUILT_IN } from './catalog.ts';
import { matchingActions } from './match.ts';

const countsAs = (command, actions = BUILT_IN) =>
  matchingActions(actions, { tool: 'Bash', input: {}, command });

const PUSHES = [
  'git push',
  'git push origin',
  'git push origin main',
  'git push -f origin +master',
  'git -C . push',
  'git -C "my repo" -c user.name=x --no-pager push origin main',
  'git -C $(git rev-parse --show-toplevel) push origin main',
  'git push origin HEAD:main',
  'git push origin HEAD:refs/heads/main',
  'git push origin feature:heads/main',
  'git push -u origin HEAD',
  'git push origin @',
  'git push origin :',
  'git push origin :main',
  'git push origin --delete main',
  'git push origin feature main',
  'git push --all origin',
  'git push --mirror',
  'git push -o ci.skip origin',
  'git push origin "refs/heads/*:refs/heads/*"',
  'git push origin "$BRANCH"',
  'git push origin ${BRANCH:-main}',
  'git push origin `cat branch`',
  'git push origin ma{in,x}',
  'git push origin 2>&1',
  'git push origin > log',
  'git push origin # feature',
  'git push origin \\\n  main',
  `g'i't pu"sh" origin m\\ain`,
  "git push origin $'main'",
  '/usr/bin/git push',
  'GIT_TRACE=1 timeout 60 sudo -u me git push',
  '$GIT push origin main',
  'git status && git push',
  'git add .;git commit -m x;git push|tail',
  'cat notes\ngit push origin main',
  "# don't forget\ngit push origin main",
  '(cd repo && git push) &',
  'if true; then git push; fi',
  'echo "$(git push)"',
  'cat <(git push)',
  'sh -c "git push origin main"',
  `bash -lc 'cd x && sh -c "git push"'`,
  'eval "git push"',
  'echo git push | sh',
  'bash <<EOF\ngit push\nEOF',
  'git -c alias.p=push p',
  'git config alias.ship push',
  'git -c push.default=upstream push origin feature',
  'git subtree push --prefix dist origin main',
  'gh pr merge 12 --squash',
];

test.each(PUSHES)('%j may push to main', (command) => {
  expect(countsAs(command)).toEqual(['push-to-main']);
});

test.each([
  'git status',
  'git pull origin main',
  'git stash push -m wip',
  'git checkout main && git merge feature',
  'git push origin feature',
  'git push -u origin fix/main-menu 2>&1 | tail -3',
  'git push --force-with-lease origin HEAD:feature',
  'git push origin main:backup',
  'git push origin --tags',
  'git commit -m "Push the button"',
  'cat deploy.sh',
  'git add scripts/deploy.sh',
  'terraform plan',
  'kubectl get pods',
  'npm test',
  'echo ${',
  '',
])('%j is not held', (command) => {
  expect(countsAs(command)).toEqual([]);
});

test.each([
  'terraform -chdir=infra apply -auto-approve',
  'npx vercel@latest --prod',
  'npm run deploy:prod',
  'cd ops && bash ./deploy.sh production',
  'kubectl --context prod apply -f app.yaml',
])('%j is a deploy', (command) => {
  expect(countsAs(command)).toEqual(['prod-deploy']);
});

test("a company's own action matches words in order, and tools by prefix", () => {
  const actions = [{ name: 'own', commands: ['psql --host prod-*'], tools: ['Web*'] }];
  expect(countsAs('psql -U me --host=prod-db -c "select 1"', actions)).toEqual(['own']);
  expect(countsAs('psql --host staging-db', actions)).toEqual([]);
  expect(matchingActions(actions, { tool: 'WebFetch', input: {} })).toEqual(['own']);
  expect(matchingActions(actions, { tool: 'Read', input: {} })).toEqual([]);
});

test('a script too large or too deep to read is held', () => {
  for (const script of [
    'x'.repeat(100_001),
    'x '.repeat(6000),
    `${'$(echo '.repeat(300)}${')'.repeat(300)}`,
  ]) {
    expect(countsAs(script)).toContain('push-to-main');
  }
});

test('no nesting of wrappers hides a push, and no text makes matching throw', async () => {
  const wrappers = [
    (inner) => `sh -c ${quote([inner])}`,
    (inner) => `true && ${inner}`,
    (inner) => `ls\n${inner}\nls`,
    (inner) => `(${inner}\n)`,
    (inner) => `env A=1 bash -c ${quote([inner])} 2>&1`,
  ];
  const wrapped = fc.array(fc.constantFrom(...wrappers), { maxLength: 3 });
  await fc.assert(
    fc.property(fc.constantFrom(...PUSHES), wrapped, (push, layers) =>
      countsAs(layers.reduce((inner, wrap) => wrap(inner), push)).includes('push-to-main'),
    ),
    { seed: 1, numRuns: 2000 },
  );
  const noise = fc.string({ unit: fc.constantFrom(...'$(){}`\'"\\#<>|&;*\n a1') });
  await fc.assert(
    fc.property(noise, (script) => Array.isArray(countsAs(script))),
    { seed: 1, numRuns: 2000 },
  );
});
