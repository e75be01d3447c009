import { useEffect } from 'react';
import { warnings } from '../api/client.ts';
import { createStore, useStore } from '../api/store.ts';
import { Icon } from './icon.tsx';

interface Toast {
  id: string;
  tone: 'good' | 'bad';
  text: string;
}

const SHOWN_MS = 4000;
const MOST_SHOWN = 3;

const toasts = createStore<Toast[]>([]);
const dismiss = (id: string) => toasts.set(toasts.get().filter((each) => each.id !== id));

/** Good news goes away by itself. A failure stays until it is dismissed. */
export function toast(text: string, tone: Toast['tone'] = 'good'): void {
  const id = crypto.randomUUID();
  toasts.set([...toasts.get(), { id, tone, text }].slice(-MOST_SHOWN));
  if (tone === 'good') setTimeout(dismiss, SHOWN_MS, id);
}

export function Toasts() {
  const warned = useStore(warnings);
  useEffect(() => {
    if (warned.length) toast(warned.join(' '), 'bad');
  }, [warned]);
  return (
    <div className="toasts stack" aria-live="polite">
      {useStore(toasts).map(({ id, tone, text }) => (
        <div key={id} className="toast line">
          <Icon name={tone === 'good' ? 'done' : 'alert'} tone={tone} />
          <span className="grow">{text}</span>
          <button
            type="button"
            className="button quiet square"
            aria-label="Dismiss"
            onClick={() => dismiss(id)}
          >
            <Icon name="close" size={14} />
          </button>
        </div>
      ))}
    </div>
  );
}
