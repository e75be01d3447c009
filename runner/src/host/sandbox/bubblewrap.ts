import { existsSync, statSync } from 'node:fs';
import { delimiter, dirname } from 'node:path';
import type { Command } from '../processes/child.ts';
import { existing, isWithin, outerFirst, type Rule } from './rules.ts';

/**
 * With its own process ids, an agent sees neither the runner nor its environment. `--die-with-parent` is
 * left out on purpose: it would turn SIGTERM into SIGKILL, and the supervisor ends the tree anyway.
 * `--new-session` is not needed, since every child already starts without a terminal.
 */
export const ISOLATION = [
  ...['--unshare-user', '--unshare-pid', '--unshare-ipc', '--cap-drop', 'ALL'],
  ...['--ro-bind', '/', '/', '--dev', '/dev', '--proc', '/proc'],
];

/** A read-only socket still takes connections, and those of Docker, D-Bus, tmux and SSH agents are here. */
const EMPTIED = ['/tmp', '/var/tmp', '/run'];

export interface Extras {
  /** It gets a network of its own, with nothing on it. */
  offline?: boolean;
  /** Files to show in the place of others. */
  copies?: { copy: string; path: string }[];
}

export function bubblewrapArgs(
  command: Command,
  rules: Rule[],
  { offline, copies = [] }: Extras = {},
): string[] {
  const emptied = existing(EMPTIED).map((path): Rule => ({ path, access: 'ephemeral' }));
  const hidden = rules.filter(({ access }) => access === 'hidden').map(({ path }) => path);
  const kept = neededFromEmptied(command, rules)
    .filter((path) => !hidden.some((folder) => isWithin(path, folder)))
    .map((path): Rule => ({ path, access: 'readOnly' }));
  return [
    ...ISOLATION,
    ...(offline ? ['--unshare-net'] : []),
    ...outerFirst([...emptied, ...kept, ...rules]).flatMap(mount),
    ...copies.flatMap(({ copy, path }) => ['--bind', copy, path]),
    // Last, because the workspace is mounted inside one of them.
    ...hidden.filter(isFolder).flatMap((path) => ['--remount-ro', path]),
    ...['--chdir', command.cwd, '--', command.bin, ...command.args],
  ];
}

function mount({ path, access }: Rule): string[] {
  if (access === 'writable') return ['--bind', path, path];
  if (access === 'readOnly' || access === 'readable') return ['--ro-bind', path, path];
  return isFolder(path) ? ['--tmpfs', path] : ['--ro-bind', '/dev/null', path];
}

/** Paths that the command needs to start: the DNS configuration, and the temporary folders that hold it. */
function neededFromEmptied({ bin, args, env, cwd }: Command, rules: Rule[]): string[] {
  // Only a whole path counts. An agent may have written a script or prompt, which must not widen its access.
  const named = args
    .filter((_, index) => args[index - 1] !== '-c')
    .map((arg) => arg.replace(/^--[\w-]+=/, ''));
  const paths = [
    bin,
    cwd,
    ...named,
    ...Object.values(env).flatMap((value) => (value.startsWith('/') ? value.split(delimiter) : [])),
  ];
  const temporary = [...paths, ...existing([bin])].flatMap(
    (path) => path.match(/^(?:\/var)?\/tmp\/[^/]+/) ?? [],
  );
  const system = [
    ...existing(['/etc/resolv.conf']).map((path) => (dirname(path) === '/run' ? path : dirname(path))),
    ...(env.PATH ?? '').split(delimiter),
  ].filter((path) => path.startsWith('/run/'));
  return [...new Set([...temporary, ...system])].filter(
    (path) =>
      existsSync(path) &&
      !path.includes('/..') &&
      !path.endsWith('/.') &&
      !rules.some((rule) => rule.path === path),
  );
}

const isFolder = (path: string) => statSync(path).isDirectory();
