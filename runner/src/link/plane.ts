import { setTimeout as sleep } from 'node:timers/promises';
import { HEADERS } from '@company-agents/shared/api/headers';
import type { RawInput } from '@company-agents/shared/api/request';
import { type Call, type Result, type RouteName, routes } from '@company-agents/shared/api/routes';
import { type Route, routeUrl } from '@company-agents/shared/contract/route';
import { isOutage } from '@company-agents/shared/errors';
import { parse } from '@company-agents/shared/parse';
import { spentQuotaOf } from '@company-agents/shared/quotas';
import { openFieldsForDisplay, sealFields } from '@company-agents/shared/sealing/fields';
import { holdsMark } from '@company-agents/shared/sealing/mark';
import { hashToken } from '@company-agents/shared/tokens';
import { PLANE_REVISION, PROTOCOL_VERSION, USER_AGENT } from '@company-agents/shared/version';
import type { Keyring } from '../vault/keyring.ts';
import type { LinkCalls } from './calls.ts';
import { withDisplayNames } from './display-names.ts';
import { type HttpCall, HttpClient } from './http.ts';
import {
  completeAnswer,
  explainedByAge,
  forOlderPlane,
  hasNewerFields,
  mayBeFromAge,
} from './older-plane.ts';
import { Outages } from './outages.ts';
import { checkReferences, checkSameRecord } from './references.ts';

/** Delays before retrying an idempotent call. */
const RETRY_MS = [100, 500, 1500];
/** `doctor` asks for the revision, and should not hang on a control plane that does not answer. */
const HEALTH_MS = 10_000;
/** For a route marked `slow`. The CLI waits a little longer than this. */
const SLOW_TIMEOUT_MS = 140_000;

/** Headers that narrow a call from the machine's rights to an agent's. */
export type ActingAs = Record<string, string>;

/** The control plane, in plaintext. Every call is sealed and opened here, from the route's schemas. */
export class Plane implements Disposable {
  readonly http: HttpClient;
  readonly outages = new Outages(
    () => this.#keyring.companyIds(),
    (companyId) => this.callsIn(companyId),
  );
  readonly #keyring: Keyring;
  /** What the control plane last said of itself, in a welcome or when it was asked. */
  #revision: number | undefined;
  /** Called when the control plane turns out to be older than this machine, and when it no longer is. */
  onAge?: (isOlder: boolean) => void;

  /** Called with the head of a company's audit log from each response. */
  onAuditHead?: (companyId: string, head: unknown) => void;

  /** A company's socket, while it is connected. */
  callsOf?: (companyId: string) => LinkCalls | undefined;

  /** Sends the run events that this machine is holding, so that a call sees and follows all that it has done. */
  releaseEvents?: (companyId: string) => Promise<void> | undefined;

  constructor(url: string, keyring: Keyring) {
    this.http = new HttpClient(url, 'the control plane');
    this.#keyring = keyring;
  }

  headers(token = this.#keyring.device.token): Record<string, string> {
    return {
      authorization: `Bearer ${token}`,
      // Cloudflare challenges a client that does not name itself.
      'user-agent': USER_AGENT,
      [HEADERS.protocol]: String(PROTOCOL_VERSION),
    };
  }

  /** Whether it was older than this machine when it last said. */
  get wasOlder(): boolean {
    return this.#revision !== undefined && this.#revision < PLANE_REVISION;
  }

  noteRevision(revision: number): void {
    const before = this.wasOlder;
    this.#revision = revision;
    if (this.wasOlder !== before) this.onAge?.(this.wasOlder);
  }

  /** Asks again unless it is known to be current, so that an upgrade counts at once. */
  async isOlder(): Promise<boolean> {
    if (this.#revision !== undefined && !this.wasOlder) return false;
    let revision = 1;
    const onHeaders: HttpCall['onHeaders'] = (headers) => {
      revision = Number(headers[HEADERS.revision] ?? revision);
    };
    await this.http.json({
      method: 'GET',
      path: '/healthz',
      headers: this.headers(),
      onHeaders,
      timeoutMs: HEALTH_MS,
    });
    this.noteRevision(revision);
    return this.wasOlder;
  }

  async enrol(setupToken: string, name: string): Promise<void> {
    await this.present('devices.enrol', setupToken, name);
  }

  /** Registers this device using another token: the setup token, an invite's or a recovery kit's. */
  async present<Name extends 'devices.enrol' | 'invites.redeem' | 'recoveryKits.redeem'>(
    routeName: Name,
    pass: string,
    name: string,
    more: object = {},
  ): Promise<Result<Name>> {
    const { method, path, response }: Route = routes[routeName];
    const { id, token } = this.#keyring.device;
    const body = { id, name, tokenHash: hashToken(token), ...more };
    const answer = await this.#send({ method, path, headers: this.headers(pass), body });
    return parse(response, answer, "the control plane's answer") as Result<Name>;
  }

  /** Typed calls, within one company or outside any. */
  callsIn(companyId?: string, actingAs?: ActingAs): Call {
    return async (name, input) => {
      const route: Route = routes[name];
      const { query, body, ...params } = input as Partial<RawInput>;
      const checked = route.body && parse(route.body, body, 'request');
      return (await this.forward(
        name,
        { params: { ...params, companyId } as never, query, body: checked },
        actingAs,
      )) as never;
    };
  }

  /** Forwards a validated request. `params.companyId` picks the key, even where the path does not hold it. */
  async forward(name: RouteName, input: RawInput, actingAs?: ActingAs): Promise<unknown> {
    try {
      return await this.#forward(name, input, actingAs);
    } catch (error) {
      const params = await withDisplayNames(
        this.callsIn(input.params.companyId, actingAs),
        input.params,
        error,
      );
      return this.#forward(name, { ...input, params }, actingAs);
    }
  }

  async #forward(name: RouteName, input: RawInput, actingAs?: ActingAs): Promise<unknown> {
    const mustFit = hasNewerFields(name, input) && (await this.isOlder());
    const fitted = mustFit ? forOlderPlane(name, input) : input;
    try {
      return await this.#exchange(name, fitted, actingAs);
    } catch (error) {
      throw mayBeFromAge(error) && (await this.isOlder().catch(() => false)) ? explainedByAge(error) : error;
    }
  }

  async #exchange(name: RouteName, { params, query, body }: RawInput, actingAs?: ActingAs): Promise<unknown> {
    const route: Route = routes[name];
    checkReferences(params);
    if (params.companyId) await this.releaseEvents?.(params.companyId);
    if (params.companyId && name !== 'hosting.noteOutage') await this.outages.report(params.companyId);
    // An owner can delete a company whose key is lost.
    const keyOf = name === 'companies.delete' ? undefined : params.companyId;
    const cipher = keyOf === undefined ? undefined : this.#keyring.cipher(keyOf);
    if (!cipher && route.body && holdsMark(route.body)) throw new Error(`${name} needs a company's key.`);
    const sealed = cipher && route.body ? await sealFields(cipher, route.body, body, params) : body;
    const link = route.overLink && this.callsOf?.(params.companyId ?? '');
    const linked = await link?.call({
      route: name,
      body: sealed,
      run: actingAs?.[HEADERS.run],
      agentKey: actingAs?.[HEADERS.agentKey],
    });
    const answer =
      linked ??
      (await this.#send({
        method: route.method,
        path: routeUrl(route, params, query as object),
        headers: {
          ...this.headers(),
          ...actingAs,
          ...(name === 'imports.found' && { [HEADERS.company]: params.companyId }),
        },
        onHeaders: (headers) => {
          const [seq, hash] = String(headers[HEADERS.auditHead]).split('.');
          if (params.companyId && hash) this.onAuditHead?.(params.companyId, { seq: Number(seq), hash });
        },
        body: sealed,
        timeoutMs: route.slow && SLOW_TIMEOUT_MS,
      }));
    if (this.wasOlder) completeAnswer(route.response, answer);
    if (name.endsWith('.get')) checkSameRecord(route, params, answer);
    return cipher ? openFieldsForDisplay(cipher, route.response, answer, params) : answer;
  }

  [Symbol.dispose](): void {
    this.http[Symbol.dispose]();
  }

  async #send(call: HttpCall): Promise<unknown> {
    // A create carries its own id, so sending it twice makes one record.
    const repeatable = call.method !== 'POST' || Object.hasOwn(call.body ?? {}, 'id');
    for (const pauses = repeatable ? [...RETRY_MS] : []; ; ) {
      try {
        return await this.http.json(call);
      } catch (error) {
        this.outages.saw(error as Error);
        const pause = pauses.shift();
        if (!pause || !isOutage(error) || spentQuotaOf(error as Error)) throw error;
        await sleep(pause * (0.5 + Math.random()));
      }
    }
  }
}
