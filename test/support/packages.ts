import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { devNull } from 'node:os';
import { dirname, join, relative } from 'node:path';

export const md = (front, body = '') => `---\n${front}\n---\n${body && `\n${body}\n`}`;

/** A small company that uses most of the format. */
export const BAKERY = {
  'COMPANY.md': md(
    `# A comment that must survive.
name: Night Bakery
description: Bakes before dawn
slug: night-bakery
schema: agentcompanies/v1
version: 1.10
license: Apache-2.0
authors:
  - name: Bakery contributors
goals:
  - Never burn the crème brûlée
includes:
  - extras/courier/AGENTS.md
requirements:
  secrets: [OVEN_KEY]
flavour: { sweet: true }`,
    'How the bakery works.',
  ),
  LICENSE: 'Apache License\n',
  'images/logo.png': Buffer.from([0x89, 0x50, 0x4e, 0x47, 0x0d, 0x0a, 0, 0xff]),
  'agents/ceo/AGENTS.md': md(
    'name: CEO\ntitle: Owner\nreportsTo: null\nskills:\n  - knead',
    'Run the bakery.',
  ),
  'agents/ceo/SOUL.md': 'Be warm.\n',
  'agents/baker/AGENTS.md': md(
    'name: Baker\nreportsTo: ceo\nskills:\n  - knead\n  - acme/skills/glaze\n  - juggle\nhat: tall',
    'Sign every loaf as Quokka.',
  ),
  'agents/apprentice/AGENTS.md': md('name: Apprentice\nreportsTo: baker', 'Learn.'),
  'extras/courier/AGENTS.md': md('name: Courier\nreportsTo: ceo', 'Deliver.'),
  'teams/kitchen/TEAM.md': md(
    'name: Kitchen\nmanager: ../../agents/baker/AGENTS.md\nincludes:\n  - ../../agents/apprentice/AGENTS.md\n  - ../../skills/knead/SKILL.md',
    'Where it is hot.',
  ),
  'skills/knead/SKILL.md': md(
    'name: knead\ndescription: Fold dough like a pangolin',
    'Fold it eleven times.',
  ),
  'skills/knead/scripts/timer.sh': '#!/bin/sh\necho rested\n',
  'skills/knead/references/task.md': 'Not a task.\n',
  'skills/acme/skills/glaze/SKILL.md': md(
    'name: glaze\ndescription: Shine\nkey: acme/skills/glaze',
    'Brush it.',
  ),
  'projects/opening/PROJECT.md': md('name: Opening\ndescription: The first day\nowner: ceo', 'Milestones.'),
  'projects/opening/tasks/buy-flour/TASK.md': md(
    'name: Buy flour\nassignee: baker\nproject: opening',
    'Two sacks.',
  ),
  'tasks/sign-lease/TASK.md': md('name: Sign the lease'),
  'tasks/stocktake/TASK.md': md('name: Stocktake\nassignee: baker\nrecurring: true', 'Count it all.'),
  'tasks/deep-clean/TASK.md': md(
    `name: Deep clean
assignee: apprentice
schedule:
  timezone: America/Chicago
  startsAt: 2026-03-02T09:30:00-06:00
  recurrence:
    frequency: monthly
    ordinalWeekdays: [{ weekday: monday, ordinal: 1 }]`,
  ),
  '.paperclip.yaml': `schema: paperclip/v1
sidebar: { agents: [ceo, baker] }
agents:
  baker:
    adapter: { type: claude_local, config: { model: claude-sonnet-4-6, chrome: true } }
    budgetMonthlyCents: 5000
    permissions: { canCreateAgents: true, canCreateSkills: true }
    runtime: { heartbeat: { enabled: true, intervalSec: 60 } }
    inputs: { env: { GH_TOKEN: { kind: secret, requirement: optional } } }
tasks:
  sign-lease: { status: done, labels: [legal] }
  buy-flour:
    priority: high
    status: in_progress
    blockedBy: [sign-lease]
    comments: [{ authorType: user, body: Wholemeal please. }]
routines:
  stocktake:
    triggers:
      - { kind: schedule, cronExpression: "0 9 * * 1", timezone: Europe/Berlin }
      - { kind: webhook, signingMode: github_hmac }
`,
};

/** Writes files to a new folder under `parent`. */
export function writePackage(parent, files, folder = mkdtempSync(join(parent, 'package-'))) {
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), content, { mode: path.endsWith('.sh') ? 0o755 : 0o644 });
  }
  return folder;
}

/** Every file under a folder, a character to a byte. */
export function readFolder(folder) {
  const files = readdirSync(folder, { recursive: true, withFileTypes: true }).filter((entry) =>
    entry.isFile(),
  );
  const paths = files.map((entry) => join(entry.parentPath, entry.name));
  return Object.fromEntries(paths.map((path) => [relative(folder, path), readFileSync(path, 'latin1')]));
}

/** Has a machine's git find GitHub in a folder, so that no test can reach the real one. */
export function localGitHub(machine) {
  const top = join(machine.dir, 'github');
  writeFileSync(
    join(machine.dir, '.gitconfig'),
    `[url "file://${top}/"]\n\tinsteadOf = https://github.com/\n`,
  );
  const git = (repo, ...args) =>
    execFileSync('git', ['-c', 'user.name=Test', '-c', 'user.email=test@example.com', ...args], {
      cwd: join(top, repo),
      env: { PATH: machine.env.PATH, GIT_CONFIG_GLOBAL: devNull },
      encoding: 'utf8',
    }).trim();
  return {
    top,
    git,
    /** Commits files to `owner/name`, and answers with the commit. */
    commit(repo, files) {
      writePackage(top, files, join(top, repo));
      git(repo, 'init', '--quiet');
      git(repo, 'add', '--all');
      git(repo, 'commit', '--quiet', '--message', 'A change');
      return git(repo, 'rev-parse', 'HEAD');
    },
  };
}
