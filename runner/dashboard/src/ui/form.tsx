import type { RouteName } from '@company-agents/shared/api/routes';
import { messageOf } from '@company-agents/shared/errors';
import { parseDuration, parseList, parseNumber } from '@company-agents/shared/input/values';
import { parseUsd } from '@company-agents/shared/money/dollars';
import { type ReactNode, type SubmitEvent, useRef, useState } from 'react';
import { useCan } from '../api/queries.ts';
import { refreshAll } from '../api/refresh.ts';
import { dropDraft, useDraft } from './drafts.ts';
import { Notice } from './states.tsx';
import { toast } from './toasts.tsx';

/** What was filled in. A field left empty is null, except as `text`. */
export class Values {
  readonly #data: FormData;
  /** The same for each try at one submission, so that a repeat creates nothing twice. */
  readonly id: string;

  constructor(form: HTMLFormElement, id: string, submitter: HTMLElement | null) {
    this.#data = new FormData(form, submitter);
    this.id = id;
  }

  text = (name: string) => String(this.#data.get(name) ?? '');
  optional = (name: string) => this.text(name).trim() || null;
  checked = (name: string) => this.#data.has(name);
  all = (name: string) => this.#data.getAll(name).map(String);
  list = (name: string) => parseList(this.text(name)).flatMap((item) => item.split(/\s+/));
  seconds = (name: string) => (this.optional(name) === null ? null : parseDuration(this.text(name)));
  usd = (name: string) => (this.optional(name) === null ? null : parseUsd(this.text(name)));
  number = (name: string) => (this.optional(name) === null ? null : parseNumber(this.text(name)));

  json(name: string, label: string): Record<string, unknown> {
    try {
      return JSON.parse(this.optional(name) ?? '{}');
    } catch (error) {
      throw new Error(`${label} is not valid JSON: ${messageOf(error)}`);
    }
  }
}

export interface FormProps {
  submit: string;
  onSubmit(values: Values): Promise<unknown>;
  /** The route it calls. A member who may not call it sees the fields, and cannot change them. */
  needs?: RouteName;
  /** What to say once it has worked. */
  done?: string;
  /** Empties the fields once it has worked. */
  resets?: boolean;
  /** Names the form, so that what is typed into it outlives Escape, Back and a reload. */
  draft?: string;
  /** A second way to send it, which only its own button takes. `values.checked('otherwise')` tells. */
  otherwise?: string;
  onClose?(): void;
  children?: ReactNode;
}

/** A refusal is shown in place, and what was typed stays. */
export function Form({
  submit,
  onSubmit,
  needs,
  done,
  resets,
  draft,
  otherwise,
  onClose,
  children,
}: FormProps) {
  const ref = useRef<HTMLFormElement>(null);
  useDraft(ref, draft);
  const [id, setId] = useState(() => crypto.randomUUID());
  const [pending, setPending] = useState(false);
  const [problem, setProblem] = useState('');
  const allowed = useCan(needs);

  async function send(event: SubmitEvent<HTMLFormElement>) {
    event.preventDefault();
    event.stopPropagation();
    if (pending) return;
    const form = event.currentTarget;
    setPending(true);
    try {
      await onSubmit(new Values(form, id, event.nativeEvent.submitter));
      if (draft) dropDraft(draft);
      void refreshAll();
      setProblem('');
      setId(crypto.randomUUID());
      if (resets) form.reset();
      if (done) toast(done);
      onClose?.();
    } catch (error) {
      setProblem(messageOf(error));
    }
    setPending(false);
  }

  function cancel(): void {
    if (draft) dropDraft(draft);
    onClose?.();
  }

  return (
    <form
      ref={ref}
      onSubmit={send}
      onKeyDown={(event) => {
        if (event.key !== 'Enter') return;
        // A key that is still down from opening the form must not also send it.
        if (event.repeat && !(event.target instanceof HTMLTextAreaElement)) event.preventDefault();
        else if (event.metaKey || event.ctrlKey) event.currentTarget.requestSubmit();
      }}
    >
      <fieldset className="stack" disabled={!allowed}>
        {children}
        {problem && (
          <div ref={reveal} key={problem} style={{ scrollMarginBottom: 64 }}>
            <Notice tone="bad">{problem}</Notice>
          </div>
        )}
        {allowed && (
          <div className="form-foot">
            {onClose && (
              <button type="button" className="button quiet" onClick={cancel}>
                {/cancel/i.test(submit) ? 'Go back' : 'Cancel'}
              </button>
            )}
            {otherwise && (
              <button type="submit" name="otherwise" className="button" aria-disabled={pending}>
                {otherwise}
              </button>
            )}
            <button
              type="submit"
              className={!otherwise && (resets || (done && !onClose)) ? 'button' : 'button primary'}
              aria-disabled={pending}
            >
              {submit}
            </button>
          </div>
        )}
      </fieldset>
    </form>
  );
}

function reveal(element: HTMLElement | null): void {
  element?.scrollIntoView({ block: 'nearest' });
}
