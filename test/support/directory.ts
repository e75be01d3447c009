import { env } from 'cloudflare:workers';
import worker from '../../control-plane/src/worker.ts';
import { routes } from '../../shared/src/api/routes.ts';
import { routeUrl } from '../../shared/src/contract/route.ts';
import { Cipher, newKey } from '../../shared/src/sealing/cipher.ts';
import { sealFields } from '../../shared/src/sealing/fields.ts';
import { hashToken, newToken } from '../../shared/src/tokens.ts';

export const SETUP_TOKEN = 'a-setup-token-for-tests';
/** The control plane cannot tell this from a real certificate or sealed key. */
export const OPAQUE = 'ca1.1.opaque';

/** Calls the real Worker, inside workerd, whether it succeeds or not. */
export async function request(token, name, { body, headers, bindings, ...params } = {}) {
  const route = routes[name];
  const response = await worker.fetch(
    new Request(`http://plane.test${routeUrl(route, params)}`, {
      method: route.method,
      headers: { ...(token && { authorization: `Bearer ${token}` }), ...headers },
      body: body && JSON.stringify(body),
    }),
    { ...env, SETUP_TOKEN, ...bindings },
  );
  const json = response.headers.get('content-type')?.startsWith('application/json');
  return { status: response.status, body: json ? await response.json() : null, socket: response.webSocket };
}

/** A machine as the control plane knows it: a token and, once it has one, a company. */
export class TestDevice {
  id = crypto.randomUUID();
  token = newToken('ca_device');
  enrolment = { id: this.id, name: 'laptop', tokenHash: hashToken(this.token) };

  /** The first owner of a new company. */
  static async founder() {
    const device = new TestDevice();
    await request(SETUP_TOKEN, 'devices.enrol', { body: device.enrolment });
    const id = crypto.randomUUID();
    const { body } = routes['companies.create'];
    const cipher = new Cipher(id, [{ epoch: 1, key: newKey() }]);
    await device.call('companies.create', {
      body: await sealFields(cipher, body, body.parse({ id, name: 'Acme' })),
    });
    device.companyId = id;
    device.memberId = (await device.call('members.list'))[0].id;
    return device;
  }

  request = (name, input) => request(this.token, name, { companyId: this.companyId, ...input });

  async call(name, input) {
    const { status, body } = await this.request(name, input);
    if (status >= 300) throw new Error(`${name} answered ${status}: ${body.error.message}`);
    return body;
  }

  async invite(terms = {}) {
    const token = newToken('ca_pass');
    const { epoch } = await this.call('keys.get');
    const body = { tokenHash: hashToken(token), epoch, sealedKeys: OPAQUE, ...terms };
    return { token, ...(await this.call('invites.store', { body })) };
  }

  async redeem({ token }) {
    const answer = await request(token, 'invites.redeem', { body: this.enrolment });
    if (answer.status === 200)
      [this.companyId, this.memberId] = [answer.body.company.id, answer.body.member.id];
    return answer;
  }

  /** A new device that has joined on this one's invite. */
  async admit(terms) {
    const device = new TestDevice();
    await device.redeem(await this.invite(terms));
    return device;
  }
}
