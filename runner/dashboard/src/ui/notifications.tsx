import { useStore } from '../api/store.ts';
import { Action } from './actions.tsx';
import { notifying } from './preferences.ts';

export async function startNotifying(): Promise<void> {
  if ((await globalThis.Notification?.requestPermission()) !== 'granted') {
    throw new Error(
      "The browser does not allow this page's notifications. Change that in its site settings.",
    );
  }
  notifying.set('on');
}

/** Shown until the person has turned notifications on or off, or the browser has refused them. */
export function OfferToNotify() {
  if (useStore(notifying) || (globalThis.Notification?.permission ?? 'denied') === 'denied') return null;
  const done = 'This browser will tell you when something needs you.';
  return <Action label="Notify me" look="quiet" run={startNotifying} done={done} />;
}
