import type { Change } from '@company-agents/shared/contract/machine';
import { createParser } from 'eventsource-parser';
import { loseTouch, open, textOf } from './client.ts';
import { refreshAfter } from './refresh.ts';
import { createStore } from './store.ts';

/** `offline`: the runner is gone. `unlinked`: it is there, but cannot reach the control plane. */
export type Connection = 'connecting' | 'live' | 'unlinked' | 'offline';

export const connection = createStore<Connection>('connecting');
/** Whether this window holds the stream, and so speaks for all of them. */
export const leading = createStore(false);

type Message = { connection: Connection } | { change: Change } | { joined: true };

const RETRY_MS = 2000;

/**
 * Follows a company's changes until `signal` aborts. A browser opens only six connections to one origin,
 * so one window holds the stream and relays it to the rest.
 */
export function followChanges(companyId: string, signal: AbortSignal): void {
  const name = `changes:${companyId}`;
  const channel = new BroadcastChannel(name);
  const receive = (message: Message) => {
    if ('change' in message) refreshAfter(companyId, message.change);
    else if ('joined' in message) {
      if (leading.get()) channel.postMessage({ connection: connection.get() });
    } else if (message.connection !== connection.get()) {
      if (message.connection === 'offline') loseTouch();
      connection.set(message.connection);
      if (message.connection === 'live') refreshAfter(companyId, 'anything');
    }
  };
  const announce = (message: Message) => {
    if (signal.aborted) return;
    channel.postMessage(message);
    receive(message);
  };
  connection.set('connecting');
  channel.onmessage = ({ data }) => receive(data);
  channel.postMessage({ joined: true });
  signal.addEventListener('abort', () => {
    channel.close();
    leading.set(false);
  });

  const lead = async () => {
    leading.set(true);
    while (!signal.aborted) {
      await stream(companyId, announce, signal).catch(() => {});
      announce({ connection: 'offline' });
      if (!signal.aborted) await new Promise((resolve) => setTimeout(resolve, RETRY_MS));
    }
  };
  // The request is rejected only when `signal` aborts before the lock is had.
  navigator.locks.request(name, { signal }, lead).catch(() => {});
}

async function stream(companyId: string, announce: (message: Message) => void, signal: AbortSignal) {
  const response = await open(companyId, 'changes.watch', {}, signal);
  const parser = createParser({
    onEvent({ event, data }) {
      if (event === 'change') announce({ change: JSON.parse(data) });
      if (event === 'offline') announce({ connection: 'unlinked' });
      if (event !== 'ready') return;
      // Passing through `connecting` makes every window read everything again.
      announce({ connection: 'connecting' });
      announce({ connection: 'live' });
    },
  });
  for await (const text of textOf(response)) parser.feed(text);
}
