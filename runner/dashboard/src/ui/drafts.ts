// What a person has typed and not sent. It is kept for as long as the tab lives, and no other tab sees it.
import { type RefObject, useLayoutEffect } from 'react';
import { session } from '../api/client.ts';

const PREFIX = 'company-agents.v1.draft.';

type Control = HTMLInputElement | HTMLTextAreaElement | HTMLSelectElement;
type Typed = Record<string, string | boolean>;

session.subscribe(() => session.get() || dropDraft(''));

export function readDraft<Value>(key: string): Value | undefined {
  try {
    return JSON.parse(sessionStorage.getItem(PREFIX + key) ?? '');
  } catch {
    return undefined;
  }
}

export function keepDraft(key: string, value: unknown): void {
  try {
    sessionStorage.setItem(PREFIX + key, JSON.stringify(value));
  } catch {
    // The storage is full. What was typed is still in its form.
  }
}

/** Drops a draft, and those whose keys start with its key and a slash. */
export function dropDraft(key: string): void {
  for (const name of Object.keys(sessionStorage))
    if (name === PREFIX + key || name.startsWith(key ? `${PREFIX}${key}/` : PREFIX))
      sessionStorage.removeItem(name);
}

const isToggle = (control: Control): control is HTMLInputElement =>
  control.type === 'checkbox' || control.type === 'radio';
const nameOf = ({ type, name, value }: Control) => (type === 'checkbox' ? `${name}=${value}` : name);

/** Keeps the fields of a form that were touched, and fills them in again when the form comes back. */
export function useDraft(ref: RefObject<HTMLFormElement | null>, key: string | undefined): void {
  useLayoutEffect(() => {
    const form = ref.current;
    if (!form || !key) return;
    const keep = ({ target }: Event) => {
      const control = target as HTMLInputElement;
      if (!control.name || control.type === 'file') return;
      const value = control.type === 'checkbox' ? control.checked : control.value;
      keepDraft(key, { ...readDraft<Typed>(key), [nameOf(control)]: value });
    };
    const restore = () => {
      const typed = readDraft<Typed>(key) ?? {};
      for (const control of form.querySelectorAll<Control>('input, textarea, select')) {
        if (Object.hasOwn(typed, nameOf(control))) fill(control, typed[nameOf(control)] ?? '');
      }
    };
    restore();
    // Some fields and options come only once their data has.
    const observer = new MutationObserver(restore);
    observer.observe(form, { childList: true, subtree: true });
    form.addEventListener('input', keep);
    return () => {
      observer.disconnect();
      form.removeEventListener('input', keep);
    };
  }, [ref, key]);
}

function fill(control: Control, value: string | boolean): void {
  if (isToggle(control)) {
    const wanted = control.type === 'radio' ? control.checked || control.value === value : value;
    if (control.checked !== wanted) control.click();
    return;
  }
  const offered = !('options' in control) || [...control.options].some((option) => option.value === value);
  if (control.value === value || !offered) return;
  control.value = String(value);
  // React is not yet listening while it puts the form on the page.
  queueMicrotask(() => control.dispatchEvent(new Event('input', { bubbles: true })));
}
