/** What any program needs to find its tools, speak the user's language and reach the network. */
const ALLOWED =
  /^(PATH|HOME|USER|LOGNAME|SHELL|LANG|LANGUAGE|LC_\w+|TZ|TERM|TMPDIR|XDG_(CONFIG|CACHE|DATA|STATE)_HOME|(HTTPS?|ALL|NO)_PROXY|SSL_CERT_(FILE|DIR)|NODE_EXTRA_CA_CERTS|SYSTEMROOT|SYSTEMDRIVE|WINDIR|COMSPEC|PATHEXT|TEMP|TMP|USERPROFILE|USERNAME|APPDATA|LOCALAPPDATA|PROGRAMDATA|PROGRAMFILES(\(X86\))?)$/i;

const LOOPBACK = '127.0.0.1,localhost';

export type Environment = Record<string, string>;

export function pickVariables(env: NodeJS.ProcessEnv, names: RegExp): Environment {
  const picked = Object.entries(env).filter(([name, value]) => value !== undefined && names.test(name));
  return Object.fromEntries(picked) as Environment;
}

/** A child inherits only these variables. An adapter must name any others. */
export function baseEnvironment(env: NodeJS.ProcessEnv = process.env): Environment {
  const base = pickVariables(env, ALLOWED);
  if (!Object.keys(base).some((name) => /^(HTTPS?|ALL)_PROXY$/i.test(name))) return base;
  // A proxy must never be handed a lease token on its way to the gateway.
  const direct = [base.no_proxy ?? base.NO_PROXY, LOOPBACK].filter(Boolean).join(',');
  return { ...base, NO_PROXY: direct, no_proxy: direct };
}
