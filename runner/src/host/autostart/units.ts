import { createHash } from 'node:crypto';
import { homedir } from 'node:os';
import { join, resolve } from 'node:path';
import { UserError } from '../../base/errors.ts';
import { homeAt } from '../../base/paths.ts';

export const MANAGERS = ['systemd', 'launchd'] as const;
export type Manager = (typeof MANAGERS)[number];

export interface Service {
  /** The home that it runs. */
  root: string;
  argv: string[];
  env: Record<string, string>;
}

export interface Unit {
  path: string;
  content: string;
  /** Run before the file is written or removed. They fail harmlessly when nothing is installed. */
  stop: string[][];
  start: string[][];
  /** Where its output is. */
  logs: string;
}

/** Enough for `shutdown`, the grace period and saving each run's work. */
const STOP_SEC = 60;

export function unitFor(manager: Manager, service: Service): Unit {
  for (const text of [...service.argv, ...Object.values(service.env)]) {
    if (/\p{Cc}/u.test(text))
      throw new UserError(`A service cannot hold a control character, as ${JSON.stringify(text)} does.`);
  }
  return manager === 'systemd' ? systemdUnit(service) : launchdAgent(service);
}

/** Each home has a service of its own. */
function nameFor(root: string): string {
  if (root === resolve(homedir(), '.company-agents')) return 'company-agents';
  return `company-agents-${createHash('sha256').update(root).digest('hex').slice(0, 8)}`;
}

/** systemd expands `%` everywhere, and `$` in a command's arguments only. */
const quoted = (text: string) => `"${text.replace(/["\\]/g, '\\$&').replaceAll('%', '%%')}"`;

function systemdUnit({ root, argv: [program = '', ...args], env }: Service): Unit {
  const name = `${nameFor(root)}.service`;
  const command = [program, ...args.map((arg) => arg.replaceAll('$', () => '$$'))].map(quoted);
  const content = `[Unit]
Description=Company Agents runner

[Service]
ExecStart=${command.join(' ')}
${Object.entries(env)
  .map(([variable, value]) => `Environment=${quoted(`${variable}=${value}`)}`)
  .join('\n')}
EnvironmentFile=-${environmentFile(root)
    .replaceAll('%', '%%')
    .replace(/[\\*?[]/g, '\\$&')}
Restart=on-failure
RestartSec=5
# Only the runner is signalled, so that it can stop its agents in order and hand their tasks back.
KillMode=mixed
# By default, one agent's build running out of memory would stop the runner and every other agent.
OOMPolicy=continue
TimeoutStopSec=${STOP_SEC}

[Install]
WantedBy=default.target
`;
  const systemctl = (...words: string[]) => ['systemctl', '--user', ...words];
  return {
    path: join(process.env.XDG_CONFIG_HOME || join(homedir(), '.config'), 'systemd', 'user', name),
    content,
    stop: [systemctl('disable', '--now', name)],
    start: [systemctl('daemon-reload'), systemctl('enable', '--now', name)],
    logs: `journalctl --user --unit ${name}`,
  };
}

const environmentFile = (root: string) => join(root, 'service.env');

const xml = (text: string) => text.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;');
const string = (text: string) => `<string>${xml(text)}</string>`;

function launchdAgent({ root, argv, env }: Service): Unit {
  const label = `local.${nameFor(root)}`;
  const log = homeAt(root).serviceLog;
  const content = `<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE plist PUBLIC "-//Apple//DTD PLIST 1.0//EN" "http://www.apple.com/DTDs/PropertyList-1.0.dtd">
<plist version="1.0">
<dict>
  <key>Label</key>${string(label)}
  <key>ProgramArguments</key>
  <array>
${argv.map((arg) => `    ${string(arg)}`).join('\n')}
  </array>
  <key>EnvironmentVariables</key>
  <dict>
${Object.entries(env)
  .map(([variable, value]) => `    <key>${variable}</key>${string(value)}`)
  .join('\n')}
  </dict>
  <key>RunAtLoad</key><true/>
  <key>KeepAlive</key><dict><key>SuccessfulExit</key><false/></dict>
  <key>ExitTimeOut</key><integer>${STOP_SEC}</integer>
  <key>StandardOutPath</key>${string(log)}
  <key>StandardErrorPath</key>${string(log)}
</dict>
</plist>
`;
  const path = join(homedir(), 'Library', 'LaunchAgents', `${label}.plist`);
  const domain = `gui/${process.getuid?.()}`;
  return {
    path,
    content,
    stop: [['launchctl', 'bootout', `${domain}/${label}`]],
    start: [['launchctl', 'bootstrap', domain, path]],
    logs: log,
  };
}
