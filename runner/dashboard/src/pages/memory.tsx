import type { Memory, MemoryScope } from '@company-agents/shared/contract/memory';
import { useDeferredValue, useState } from 'react';
import { employed, useAgents, useProjects } from '../api/org.ts';
import { useAll, useCall, useGet, usePages } from '../api/queries.ts';
import { FormButton } from '../ui/actions.tsx';
import { EditButton } from '../ui/edit.tsx';
import { Search, Segments, SelectField, TextArea, TextField } from '../ui/fields.tsx';
import type { Values } from '../ui/form.tsx';
import { sentence } from '../ui/format.ts';
import { Page } from '../ui/layout.tsx';
import { Markdown } from '../ui/markdown.tsx';
import { useParam } from '../ui/params.ts';
import { Empty, Loaded, Unreadable } from '../ui/states.tsx';
import { Badge } from '../ui/status.tsx';
import { Time } from '../ui/time.tsx';
import { AuthorName, named } from './names/names.tsx';
import { SubjectName } from './names/subject-name.tsx';

/** Narrowest first. */
const SCOPES: MemoryScope[] = ['agent', 'project', 'client', 'company'];
const SHOWN = { all: 'All', company: 'Company', client: 'Client', project: 'Project', agent: 'Agent' };

const placeOf = (values: Values) => ({
  scope: values.text('scope') as MemoryScope,
  scopeId: values.optional('scopeId') ?? undefined,
});

export function MemoryPage() {
  const call = useCall();
  const [shown, setShown] = useParam<keyof typeof SHOWN>('scope', 'all', SHOWN);
  const [search, setSearch] = useParam('q', '');
  const scope = shown === 'all' ? undefined : shown;
  const q = useDeferredValue(search.trim());
  const listed = usePages('memory.list', { query: { scope } }, 30);
  const found = useGet('memory.search', q !== '' && { query: { scope, q, limit: 30 } });
  const empty = q ? (
    <Empty icon="search" title="No note matches" />
  ) : (
    <Empty icon="memory" title="Nothing is remembered yet">
      Agents keep notes between tasks: for themselves, a project, a client or the whole company. You can write
      some too.
    </Empty>
  );
  const write = (values: Values) =>
    call('memory.write', {
      body: { ...placeOf(values), key: values.text('key'), value: values.text('value') },
    });
  return (
    <Page
      title="Memory"
      actions={
        <FormButton
          label="New note"
          icon="plus"
          look="primary"
          title="New note"
          submit="Save note"
          needs="memory.write"
          draft="new note"
          onSubmit={write}
        >
          <TextField
            label="Key"
            name="key"
            required
            hint="It replaces any note with the same key in its scope."
          />
          <TextArea label="Note" name="value" required />
          <PlaceFields scopes={SCOPES} />
        </FormButton>
      }
    >
      <div className="line wrap">
        <Segments label="Scope" value={shown} onChange={setShown} options={SHOWN} />
        <Search label="Search notes" value={search} onChange={setSearch} />
      </div>
      <Loaded<Memory[]> query={q ? found : listed} empty={empty}>
        {(notes) => (
          <ul className="card rows">
            {notes.map((note) => (
              <Note key={note.id} note={note} />
            ))}
          </ul>
        )}
      </Loaded>
    </Page>
  );
}

function Note({ note }: { note: Memory }) {
  const call = useCall();
  const { id: memoryId, scope, scopeId, key, value } = note;
  const wider = SCOPES.slice(SCOPES.indexOf(scope) + 1);
  return (
    <li className="item">
      <div className="item-text">
        <div className="line wrap">
          <strong>{key}</strong>
          <Badge>{sentence(scope)}</Badge>
          {scope !== 'company' && <SubjectName kind={scope} id={scopeId} />}
        </div>
        <Unreadable record={note} />
        <Markdown text={value ?? ''} />
        <div className="line meta muted small">
          <span className="clip">
            <AuthorName author={note.updatedBy} />
          </span>
          <Time at={note.updatedAt} />
        </div>
      </div>
      <div className="line">
        {wider.length > 0 && (
          <FormButton
            label="Promote"
            look="quiet"
            title="Copy it to a wider scope"
            submit="Promote"
            needs="memory.promote"
            onSubmit={(values) => call('memory.promote', { memoryId, body: placeOf(values) })}
          >
            <PlaceFields scopes={wider} />
          </FormButton>
        )}
        <EditButton
          look="quiet"
          title="Edit the note"
          record={note}
          needs="memory.write"
          fieldsOf={(values) => ({ value: values.text('value') })}
          read={() => call('memory.get', { memoryId })}
          save={(changes) => call('memory.write', { body: { scope, scopeId, key, value, ...changes } })}
        >
          {(opened) => <TextArea label={key} name="value" required defaultValue={opened.value} />}
        </EditButton>
        <FormButton
          label="Forget"
          look="quiet"
          title="Forget this note?"
          submit="Forget it"
          needs="memory.remove"
          onSubmit={() => call('memory.remove', { memoryId })}
        >
          <p>No agent will read “{key}” again.</p>
        </FormButton>
      </div>
    </li>
  );
}

function PlaceFields({ scopes }: { scopes: MemoryScope[] }) {
  const [scope, setScope] = useState<MemoryScope>('company');
  const subjects = {
    agent: employed(useAgents().data),
    project: useProjects().data,
    client: useAll('clients.list', {}).data,
  };
  return (
    <div className="fields">
      <SelectField
        label="Scope"
        name="scope"
        value={scope}
        options={scopes.map((each) => [each, sentence(each)])}
        onChange={(event) => setScope(event.target.value as MemoryScope)}
      />
      {scope !== 'company' && (
        <SelectField label={sentence(scope)} name="scopeId" required options={named(subjects[scope])} />
      )}
    </div>
  );
}
