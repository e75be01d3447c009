import { execa } from 'execa';
import { credentialOptions } from './key-command.ts';
import { baseEnvironment, pickVariables } from './processes/environment.ts';

const PATIENCE_MS = 15_000;
/** Where `gh` finds its logins. It gets no token variable, since it would give that out for other hosts too. */
const LOGINS = /^(GH_CONFIG_DIR|DBUS_SESSION_BUS_ADDRESS|XDG_RUNTIME_DIR)$/;

/** The token with which the GitHub CLI is signed in to a host, if it is installed and signed in. */
export async function tokenOfGh(host: string): Promise<string | undefined> {
  const { stdout, exitCode } = await execa('gh', ['auth', 'token', '--hostname', host], {
    ...credentialOptions(PATIENCE_MS),
    env: { ...baseEnvironment(), ...pickVariables(process.env, LOGINS), GH_NO_UPDATE_NOTIFIER: '1' },
    extendEnv: false,
  });
  return (exitCode === 0 && stdout.trim()) || undefined;
}
