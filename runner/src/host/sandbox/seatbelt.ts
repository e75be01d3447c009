import type { Command } from '../processes/child.ts';
import type { Rule } from './rules.ts';

/** In a Seatbelt profile the last rule that matches decides. */
const BASE = [
  '(version 1)',
  '(allow default)',
  '(deny file-write*)',
  '(allow file-write* (regex #"^/dev/(null|zero|tty|ptmx|dtracehelper|fd/|ttys)"))',
  // Other processes, their environment, and the ways of having one started outside.
  '(deny signal process-info* appleevent-send lsopen job-creation)',
  '(allow signal process-info* (target same-sandbox))',
  '(deny sysctl-read (sysctl-name-prefix "kern.procargs"))',
  '(deny network-outbound (remote unix-socket))',
  '(allow network-outbound (literal "/private/var/run/mDNSResponder"))',
];

/** Paths go in as parameters, so that no name can be read as part of the profile. */
export function seatbeltArgs({ bin, args }: Command, rules: Rule[], onlyPorts?: number[]): string[] {
  const profile = [
    ...BASE,
    ...(onlyPorts ? ['(deny network-outbound)'] : []),
    ...(onlyPorts ?? []).map((port) => `(allow network-outbound (remote ip "localhost:${port}"))`),
    ...rules.map(({ access }, index) => clause(access, `(subpath (param "P${index}"))`)),
  ];
  const parameters = rules.flatMap(({ path }, index) => ['-D', `P${index}=${path}`]);
  return ['-p', profile.join('\n'), ...parameters, bin, ...args];
}

function clause(access: Rule['access'], filter: string): string {
  if (access === 'readOnly') return `(deny file-write* ${filter})`;
  if (access === 'readable') return `(allow file-read-data file-read-xattr ${filter})`;
  // Metadata stays readable, or no path through the home to the workspace would resolve.
  if (access === 'hidden') return `(deny file-read-data file-read-xattr file-write* ${filter})`;
  return `(allow file-read-data file-read-xattr file-write* network-outbound ${filter})`;
}
