import { useAll, useCall, useCan } from '../../api/queries.ts';
import { Checkbox, TextArea } from '../../ui/fields.tsx';
import { Form } from '../../ui/form.tsx';
import { Section } from '../../ui/layout.tsx';
import { Markdown } from '../../ui/markdown.tsx';
import { Loaded, Unreadable } from '../../ui/states.tsx';
import { Time } from '../../ui/time.tsx';
import { AuthorName } from '../names/names.tsx';

export function Comments({ taskId }: { taskId: string }) {
  const call = useCall();
  const comments = useAll('comments.list', { taskId });
  return (
    <Section title="Comments" note={comments.data?.length || ''}>
      <Loaded query={comments} empty={null}>
        {(all) => (
          <ul className="card rows">
            {all.map((comment) => (
              <li key={comment.id} className="padded item-text">
                <div className="line">
                  <strong>
                    <AuthorName author={comment.author} />
                  </strong>
                  <Time at={comment.createdAt} />
                </div>
                <Unreadable record={comment} />
                <Markdown text={comment.body ?? ''} />
              </li>
            ))}
          </ul>
        )}
      </Loaded>
      {useCan('comments.create') && (
        <Form
          submit="Comment"
          resets
          onSubmit={(values) =>
            call('comments.create', {
              taskId,
              body: { id: values.id, body: values.text('body'), reopen: values.checked('reopen') },
            })
          }
        >
          <TextArea
            label="Add a comment"
            name="body"
            required
            placeholder="Markdown works. Mention an agent as @slug."
          />
          <Checkbox label="Have the agent act on it" name="reopen" defaultChecked />
        </Form>
      )}
    </Section>
  );
}
