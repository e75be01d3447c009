import type { Approval } from '@company-agents/shared/contract/approvals';
import type { Task } from '@company-agents/shared/contract/tasks';
import { useMemo, useState } from 'react';
import { open } from '../../api/client.ts';
import { useAll, useCall, useCan, useCompanyId } from '../../api/queries.ts';
import { Button, FormButton, Steadied } from '../../ui/actions.tsx';
import { Composer } from '../../ui/composer.tsx';
import { dropDraft, keepDraft, readDraft } from '../../ui/drafts.ts';
import { Exact } from '../../ui/exact.tsx';
import type { Values } from '../../ui/form.tsx';
import { plural, shortId } from '../../ui/format.ts';
import { Section } from '../../ui/layout.tsx';
import { Output } from '../../ui/markdown.tsx';
import { Notice, Skeleton } from '../../ui/states.tsx';
import { Changes } from '../diff/changes.tsx';
import { Commenting, type LineComment, placeOf, reviewText } from '../diff/line-comments.tsx';

/** A task's change against its base, and the person's review of it when one is asked for. */
export function TaskChanges({ task }: { task: Task }) {
  const approvals = useAll('approvals.list', { query: { taskId: task.id } }).data;
  const request = approvals?.find(({ type, status }) => type === 'review' && status === 'pending');
  const [wanted, setWanted] = useState(false);
  const mayReview = useCan('tasks.review');
  if (!task.lastRunId) return null;
  if (!approvals) return <Skeleton />;
  if (request?.payload && mayReview) return <Review key={request.id} task={task} request={request} />;

  const { commit } = task.work ?? {};
  const underWay = task.stage === 'working' || !commit;
  const toggle = (
    <Button
      label={wanted ? 'Hide the diff' : 'Show the work so far'}
      look="quiet"
      onClick={() => setWanted(!wanted)}
    />
  );
  if (task.status === 'done' && !commit) return null;
  return (
    <Section title="Changes" note={!underWay && shortId(commit)} actions={underWay && toggle}>
      {(wanted || !underWay) && <TaskDiff task={task} commit={underWay ? undefined : commit} />}
    </Section>
  );
}

function TaskDiff({ task, commit }: { task: Task; commit: string | undefined }) {
  const companyId = useCompanyId();
  const read = () => open(companyId, 'tasks.diff', { taskId: task.id, query: { commit } });
  return <Changes command={`task diff ${task.number}`} asOf={commit ?? task.lastRunId ?? ''} read={read} />;
}

function Review({ task, request: { id, payload } }: { task: Task; request: Approval }) {
  const call = useCall();
  const commit = String(payload?.commit);
  const draft = `review ${id}`;
  const [comments, setComments] = useState(() => readDraft<LineComment[]>(`${draft}/lines`) ?? []);
  const commenting = useMemo(
    () => ({
      comments,
      put(comment: LineComment) {
        const others = comments.filter(({ path, key }) => path !== comment.path || key !== comment.key);
        const next = comment.text.trim() ? [...others, comment] : others;
        keepDraft(`${draft}/lines`, next);
        setComments(next);
      },
    }),
    [comments, draft],
  );

  async function send(verdict: 'approve' | 'request_changes', values: Values) {
    const body = { verdict, commit, comments: reviewText(values.text('summary'), comments) };
    await call('tasks.review', { taskId: task.id, body });
    dropDraft(draft);
  }

  const { land, base, into } = task.work ?? {};
  const approve =
    into || land === 'merge'
      ? 'Approve and merge'
      : land === 'pr'
        ? 'Approve and open a pull request'
        : 'Approve';
  const guarded = Array.isArray(payload?.protectedFiles) ? payload.protectedFiles : [];
  const lineComments = comments.map((comment) => (
    <div key={`${comment.path} ${comment.key}`}>
      <code className="muted">{placeOf(comment)}</code>
      <Exact text={comment.text} />
    </div>
  ));
  const note = comments.length
    ? `${plural(comments.length, 'comment')} on lines`
    : 'To comment on a line, click its number, or use J, K and Enter.';
  return (
    <Section title="Your review" note={shortId(commit)}>
      {task.output !== null && <Output value={task.output} />}
      {guarded.length > 0 && <Notice tone="warn">It changes protected files: {guarded.join(', ')}</Notice>}
      <Commenting value={commenting}>
        <TaskDiff task={task} commit={commit} />
      </Commenting>
      <div className="review-bar line wrap" data-commands>
        <span className={`muted small grow-first ${comments.length ? '' : 'desktop'}`}>{note}</span>
        <Steadied place={0}>
          <FormButton
            label="Ask for changes"
            title="Ask for changes"
            submit="Send it back to the agent"
            draft={`${draft}/changes`}
            onSubmit={(values) => send('request_changes', values)}
          >
            {lineComments}
            <Composer label="What must change" name="summary" required={!comments.length} />
          </FormButton>
          <FormButton
            label="Approve"
            look="primary"
            title={`Approve ${shortId(commit)}?`}
            submit={approve}
            draft={`${draft}/approval`}
            onSubmit={(values) => send('approve', values)}
          >
            {approve === 'Approve and merge' && (
              <p>
                It is then merged into <code>{into ?? base}</code>.
              </p>
            )}
            {comments.length > 0 && (
              <Notice tone="warn">The agent will not act on your comments. For that, ask for changes.</Notice>
            )}
            {lineComments}
            <Composer label="Note" name="summary" />
          </FormButton>
        </Steadied>
      </div>
    </Section>
  );
}
