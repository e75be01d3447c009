import type { GithubConfig } from '../../config/github.ts';
import { tokenOfGh } from '../../host/gh.ts';
import type { SecretStore } from '../../vault/secrets.ts';
import type { Forge } from '../forge.ts';
import { ForgeError } from '../forge.ts';
import { locate, PUBLIC } from './address.ts';
import { Client } from './client.ts';
import { GitHub } from './github.ts';

/** Long enough for one round of polling, and short enough that a new login is seen by the next retry. */
const GH_ANSWER_MS = 5000;

/** Decides which hosts get a token, and which token. A host that only a task names gets none. */
export class GitHubHosts {
  readonly #secrets: Pick<SecretStore, 'all'>;
  readonly #clients = new Map<string, Client>();
  readonly #askedGh = new Map<string, Promise<string | undefined>>();

  constructor(secrets: Pick<SecretStore, 'all'>) {
    this.#secrets = secrets;
  }

  async open({ hosts }: GithubConfig, repository: string, signal: AbortSignal): Promise<Forge> {
    const { host, owner, repo, named } = locate(hosts, repository);
    const api = named?.api?.replace(/\/+$/, '') ?? apiOf(host);
    const usual =
      host === PUBLIC ? ['GH_TOKEN', 'GITHUB_TOKEN'] : ['GH_ENTERPRISE_TOKEN', 'GITHUB_ENTERPRISE_TOKEN'];
    const { token, source } = await this.#tokenFor(host, named?.secret ? [named.secret] : usual);

    const known = this.#clients.get(host);
    const client = known?.token === token && known.api === api ? known : new Client(api, token, source);
    this.#clients.set(host, client);
    return new GitHub(client.session({ owner, repo }, signal));
  }

  async #tokenFor(host: string, names: string[]): Promise<{ token: string; source: string }> {
    const secrets = await this.#secrets.all();
    const given = [
      ...names.map((name) => ({ value: secrets[name], source: `the secret ${name}` })),
      ...names.map((name) => ({ value: process.env[name], source: `the variable ${name}` })),
    ].find(({ value }) => value?.trim());
    const { value, source } = given ?? { value: await this.#askGh(host), source: '`gh auth token`' };
    const token = value?.trim();
    if (!token)
      throw new ForgeError(
        'lacking',
        `This machine has no token for ${host}. Run \`company-agents secret set ${names[0]}\`, or \`gh auth login\`.`,
      );
    // An error about a malformed header would quote it.
    if (!/^[\x21-\x7e]+$/.test(token))
      throw new ForgeError(
        'refused',
        `The token for ${host} from ${source} has spaces or line breaks in it.`,
      );
    return { token, source };
  }

  #askGh(host: string): Promise<string | undefined> {
    const forget = () => setTimeout(() => this.#askedGh.delete(host), GH_ANSWER_MS).unref();
    const answer = this.#askedGh.get(host) ?? tokenOfGh(host).finally(forget);
    this.#askedGh.set(host, answer);
    return answer;
  }
}

/** Enterprise Server has its API under a path. GitHub's own clouds have it on a subdomain. */
export const apiOf = (host: string): string =>
  host === PUBLIC || host.endsWith('.ghe.com') ? `https://api.${host}` : `https://${host}/api/v3`;
