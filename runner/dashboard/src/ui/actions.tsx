import type { RouteName } from '@company-agents/shared/api/routes';
import { messageOf } from '@company-agents/shared/errors';
import { createContext, type ReactNode, use, useEffect, useState } from 'react';
import { useCan } from '../api/queries.ts';
import { refreshAll } from '../api/refresh.ts';
import { Dialog } from './dialog.tsx';
import { Form, type FormProps } from './form.tsx';
import { Icon, type IconName } from './icon.tsx';
import { toast } from './toasts.tsx';

interface Face {
  label: string;
  icon?: IconName;
  look?: 'primary' | 'quiet' | 'danger' | 'quiet danger';
  /** The route it leads to. A member who may not call that is not shown the button. */
  needs?: RouteName;
}

/** Long enough to see that something has moved, and to hold back a click that was meant for what was there. */
const STEADY_MS = 600;
const Moving = createContext(false);

/** Its buttons take no click just after it has appeared, or has moved to another `place` in its list. */
export function Steadied({ place, children }: { place: number; children: ReactNode }) {
  const [steadyAt, setSteadyAt] = useState<number>();
  useEffect(() => {
    const timer = setTimeout(setSteadyAt, STEADY_MS, place);
    return () => {
      clearTimeout(timer);
      setSteadyAt(undefined);
    };
  }, [place]);
  return <Moving value={steadyAt !== place}>{children}</Moving>;
}

/** The second click of a double click does nothing, since another button may have come under the pointer. */
export function Button({
  label,
  icon,
  look,
  needs,
  disabled,
  onClick,
}: Face & { onClick(): void; disabled?: boolean }) {
  const idle = use(Moving) || disabled;
  if (!useCan(needs)) return null;
  return (
    <button
      type="button"
      className={`button ${look ?? ''}`}
      // Unlike `disabled`, this leaves the focus where it is.
      aria-disabled={idle}
      onClick={({ detail }) => idle || detail > 1 || onClick()}
      onKeyDown={(event) => event.repeat && event.key === 'Enter' && event.preventDefault()}
    >
      {icon && <Icon name={icon} size={14} />}
      {label}
    </button>
  );
}

/** Runs a command, says so if it fails, and shows what it changed. */
export async function perform(run: () => Promise<unknown>, done?: string): Promise<void> {
  try {
    await run();
    if (done) toast(done);
    await refreshAll();
  } catch (error) {
    toast(messageOf(error), 'bad');
  }
}

/** A command that takes one click. */
export function Action({ run, done, ...face }: Face & { run(): Promise<unknown>; done?: string }) {
  const [pending, setPending] = useState(false);
  function click() {
    setPending(true);
    void perform(run, done).then(() => setPending(false));
  }
  return <Button {...face} disabled={pending} onClick={click} />;
}

/** A button that opens a dialog. What is inside reads nothing until then. */
export function DialogButton({
  title,
  children,
  ...face
}: Face & { title: string; children(close: () => void): ReactNode }) {
  const [open, setOpen] = useState(false);
  const close = () => setOpen(false);
  return (
    <>
      <Button {...face} onClick={() => setOpen(true)} />
      {open && (
        <Dialog title={title} onClose={close}>
          {children(close)}
        </Dialog>
      )}
    </>
  );
}

/** A command that asks first: for its fields, or with none, for a yes. */
export function FormButton({ label, icon, look, title, ...form }: Face & FormProps & { title: string }) {
  return (
    <DialogButton label={label} icon={icon} look={look} needs={form.needs} title={title}>
      {(close) => <Form {...form} onClose={close} />}
    </DialogButton>
  );
}

/** A command or a secret, to be taken elsewhere. */
export function Copyable({ text }: { text: string }) {
  return (
    <div className="code-block line">
      <code className="grow">{text}</code>
      <Action label="Copy" look="quiet" run={() => navigator.clipboard.writeText(text)} done="Copied." />
    </div>
  );
}
