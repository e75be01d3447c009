import type { Task } from '@company-agents/shared/contract/tasks';
import { namesMentionedIn, whoIsMeant } from '@company-agents/shared/mentions';
import { useState } from 'react';
import { employed, useAgents } from '../../api/org.ts';
import { useCall, useCan } from '../../api/queries.ts';
import { Composer } from '../../ui/composer.tsx';
import { Form, type Values } from '../../ui/form.tsx';
import { Attaching, useFilesToAttach } from './attaching.tsx';

/** What a comment that the task's agent is to act on would cause, if it can cause anything. */
function wakeLabel({ status, workflowRunId, finishedAt, stage }: Task): string | undefined {
  if (status === 'cancelled' || (finishedAt && workflowRunId)) return undefined;
  if (!finishedAt && stage && stage !== 'working') return 'Comment and send it back';
  return finishedAt ? 'Comment and run again' : 'Comment and have the agent act';
}

/** Each button says what it will do, and the one that Ctrl+Enter presses starts no run unless it says so. */
export function CommentForm({ task }: { task: Task }) {
  const call = useCall();
  const [text, setText] = useState('');
  const files = useFilesToAttach(`comment ${task.id}`);
  const agents = employed(useAgents().data);
  if (!useCan('comments.create')) return null;

  const meant = new Set(namesMentionedIn(text).flatMap((name) => whoIsMeant(name, agents) ?? []));
  const woken = [...meant].map(({ slug }) => `@${slug}`);
  const andWake = woken.length
    ? ` and wake ${woken.length > 2 ? `${woken.length} agents` : woken.join(' and ')}`
    : '';
  const hasAgent = agents.some(({ id }) => id === task.assigneeAgentId);
  const listening = hasAgent && task.status === 'in_progress' && (task.stage ?? 'working') === 'working';

  async function send(values: Values) {
    const reopen = listening !== values.checked('otherwise');
    const attachmentIds = await files.upload(task.id);
    await call('comments.create', {
      taskId: task.id,
      body: {
        id: values.id,
        body: values.optional('body') ? values.text('body') : 'Attached.',
        reopen,
        attachmentIds,
      },
    });
    setText('');
    files.clear();
  }

  return (
    <Form
      submit={`${listening ? 'Send to the agent' : 'Comment'}${andWake}`}
      otherwise={listening ? `Only comment${andWake}` : hasAgent ? wakeLabel(task) : undefined}
      resets
      draft={`comment ${task.id}`}
      onSubmit={send}
    >
      <Attaching files={files}>
        <Composer
          label="Add a comment"
          name="body"
          required={!files.all.length}
          data-command="Comment on this task"
          placeholder="Markdown works. Type @ for an agent, or # for a task."
          onInput={({ currentTarget }) => setText(currentTarget.value)}
        />
      </Attaching>
    </Form>
  );
}
