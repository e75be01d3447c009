import { type ReactNode, useLayoutEffect, useRef } from 'react';
import { createPortal } from 'react-dom';
import { Icon } from './icon.tsx';

interface DialogProps {
  title: string;
  onClose(): void;
  /** Without a heading or padding, and closed by a click outside. */
  bare?: boolean;
  children: ReactNode;
}

/** A modal. The browser keeps the focus inside it, and closes it on Escape. */
export function Dialog({ title, onClose, bare, children }: DialogProps) {
  const ref = useRef<HTMLDialogElement>(null);
  useLayoutEffect(() => {
    const [dialog, opener] = [ref.current, document.activeElement];
    dialog?.showModal();
    dialog?.querySelector<HTMLElement>('input, textarea, select')?.focus();
    return () =>
      queueMicrotask(() => document.querySelector('dialog[open]') || (opener as HTMLElement | null)?.focus());
  }, []);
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
