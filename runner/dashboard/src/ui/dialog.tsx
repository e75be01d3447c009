import { type ReactNode, useLayoutEffect, useRef } from 'react';
import { createPortal } from 'react-dom';
import { Icon } from './icon.tsx';

interface DialogProps {
  title: string;
  onClose(): void;
  /** Without a heading or padding, and closed by a click outside. */
  bare?: boolean;
  /** It asks about something that can be undone, so Enter says yes. */
  confirms?: boolean;
  children: ReactNode;
}

let firstOpener: HTMLElement | undefined;

/** A modal. The browser keeps the focus inside it, and closes it on Escape. */
export function Dialog({ title, onClose, bare, confirms, children }: DialogProps) {
  const ref = useRef<HTMLDialogElement>(null);
  useLayoutEffect(() => {
    const [dialog, opener] = [ref.current, document.activeElement];
    dialog?.showModal();
    dialog?.querySelector<HTMLElement>(confirms ? '[type=submit]' : 'input, textarea, select')?.focus();
    // One dialog can lead to another, and the focus then goes back to what opened the first.
    if (opener && opener !== document.body && !opener.closest('dialog')) firstOpener = opener as HTMLElement;
    return () =>
      queueMicrotask(() => {
        if (document.querySelector('dialog[open]')) return;
        firstOpener?.focus();
        firstOpener = undefined;
      });
  }, [confirms]);
  return createPortal(
    <dialog
      ref={ref}
      className="dialog"
      aria-label={title}
      onClose={onClose}
      closedby={bare ? 'any' : undefined}
    >
      {!bare && (
        <div className="dialog-head">
          <h2 className="grow">{title}</h2>
          <button type="button" className="button quiet square" aria-label="Close" onClick={onClose}>
            <Icon name="close" />
          </button>
        </div>
      )}
      {bare ? children : <div className="dialog-body stack">{children}</div>}
    </dialog>,
    document.body,
  );
}
