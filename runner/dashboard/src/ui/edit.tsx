import type { RouteName } from '@company-agents/shared/api/routes';
import { truncate } from '@company-agents/shared/text';
import { type ReactNode, useRef, useState } from 'react';
import { type Clash, mergeEdit } from '../api/changes-to.ts';
import { DialogButton } from './actions.tsx';
import { keepDraft, readDraft } from './drafts.ts';
import { Form, type Values } from './form.tsx';

interface EditProps<Record extends { id: string }, Fields extends object> {
  record: Record;
  needs: RouteName;
  submit?: string;
  fieldsOf(values: Values, opened: Record): Fields;
  /** Reads the record as it is now. */
  read(): Promise<Record | undefined>;
  save(changes: Partial<Fields>): Promise<unknown>;
  children(opened: Record): ReactNode;
}

/** Sends only what the person changed. If a colleague has changed the same field meanwhile, it says so first. */
export function EditForm<Record extends { id: string }, Fields extends object>({
  record,
  needs,
  submit: label = 'Save',
  fieldsOf,
  read,
  save,
  children,
  onClose,
}: EditProps<Record, Fields> & { onClose(): void }) {
  const draft = `edit ${record.id}`;
  // A draft is a change to the record as it was when the draft was begun.
  const [opened] = useState(() => {
    const begun = (readDraft(draft) && readDraft<Record>(`${draft}/record`)) || record;
    keepDraft(`${draft}/record`, begun);
    return begun as Record;
  });
  const told = useRef(new Set<string>());

  async function submit(values: Values) {
    const { changes, clashes } = mergeEdit(opened, fieldsOf(values, opened), (await read()) ?? record);
    const news = clashes.filter((clash) => !told.current.has(JSON.stringify(clash)));
    for (const clash of news) told.current.add(JSON.stringify(clash));
    if (news.length)
      throw new Error(
        `${news.map(describe).join('\n')}\nNothing was saved. Save again to put yours in its place.`,
      );
    if (Object.keys(changes).length) await save(changes);
  }

  return (
    <Form submit={label} needs={needs} draft={draft} onSubmit={submit} onClose={onClose}>
      {children(opened)}
    </Form>
  );
}

export function EditButton<Record extends { id: string }, Fields extends object>({
  label = 'Edit',
  title,
  look,
  ...edit
}: EditProps<Record, Fields> & { label?: string; title: string; look?: 'quiet' | 'primary' }) {
  return (
    <DialogButton label={label} look={look} title={title} needs={edit.needs}>
      {(close) => <EditForm {...edit} onClose={close} />}
    </DialogButton>
  );
}

const FIELD_NAMES: { [field: string]: string } = {
  assigneeAgentId: 'agent',
  reportsTo: 'manager',
  adapterType: 'runtime',
  loop: 'standing instruction',
  intervalSec: 'heartbeat',
  usd: 'amount',
  value: 'note',
  source: 'file',
  checkTimeoutSec: 'time limit of the check',
  land: 'way of landing',
};
const AN_ID = /^[0-9a-f]{8}-[0-9a-f-]{27}$/;

function describe({ path, theirs }: Clash): string {
  const key = path.at(-1) ?? '';
  const field =
    FIELD_NAMES[key] ??
    key
      .replace(/(Id|Usd)$/, '')
      .replace(/[A-Z]/g, ' $&')
      .toLowerCase();
  const text = typeof theirs === 'object' && theirs ? JSON.stringify(theirs) : String(theirs ?? '');
  const now = !text ? ' It is now empty.' : AN_ID.test(text) ? '' : ` It is now “${truncate(text, 500)}”.`;
  return `Someone else changed the ${field} while you were editing.${now}`;
}
