import { UserError } from './errors.ts';

const LOOPBACK = /^(127\.\d+\.\d+\.\d+|localhost|\[::1\])$/;

/**
 * The proxy variables for Node's agent, which silently goes direct when it cannot use one.
 * As with curl, lower case comes first and a proxy with no scheme is `http://`.
 */
export function proxyEnvFor({ protocol, hostname }: URL, env = process.env): NodeJS.ProcessEnv | undefined {
  const lower = `${protocol.slice(0, -1)}_proxy`;
  const name = [lower, lower.toUpperCase()].find((each) => env[each]);
  if (!name || LOOPBACK.test(hostname)) return undefined;
  const given = env[name] ?? '';
  const proxy = URL.parse(given.includes('://') ? given : `http://${given}`);
  // The value may hold a password, so the message leaves it out.
  if (!proxy || !/^https?:$/.test(proxy.protocol)) {
    throw new UserError(
      `${name} must be an HTTP or HTTPS proxy, such as http://proxy.example.com:3128. Correct it, or unset it for company-agents.`,
    );
  }
  return { [lower]: proxy.href, no_proxy: env.no_proxy || env.NO_PROXY };
}
