import { formatAt, type NotificationFormat } from '@company-agents/shared/contract/notifications';
import { truncate } from '@company-agents/shared/text';
import type { Context } from '../../kernel/context.ts';
import { findById } from '../../kernel/records.ts';
import { profileOf } from '../../store/profile.ts';
import { approvals } from '../../store/tables/approvals.ts';
import type { NotificationRow } from '../../store/tables/notifications.ts';
import { agents } from '../../store/tables/org.ts';
import { tasks } from '../../store/tables/tasks.ts';

/** Discord takes 2,000 characters, and escaping can double a text. */
const MESSAGE_CHARS = 900;

export function formatOf({ url, format }: Pick<NotificationRow, 'url' | 'format'>): NotificationFormat {
  return format ?? formatAt(url);
}

/** Names are people's and agents' words, so none may become markup, a link or a mention. */
export function chatBody(format: 'slack' | 'discord', message: string): object {
  const text = truncate(message, MESSAGE_CHARS);
  if (format === 'discord')
    return { content: text.replace(/[\\*_~`|<>#[\]:]/g, '\\$&'), allowed_mentions: { parse: [] } };
  const escaped = text.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;');
  return { text: escaped, mrkdwn: false, unfurl_links: false };
}

/** An event in words, from clear data only: a task is named by its number, since its title is sealed. */
export function describeEvent(ctx: Context, event: string, subjectId = '', details: object = {}): string {
  return `${profileOf(ctx).name}: ${whatHappened(ctx, event, subjectId, details)}`;
}

function whatHappened({ db }: Context, event: string, subjectId: string, details: object): string {
  if (event === 'notification.test') return 'This is a test from Company Agents.';
  const [noun = '', verb = ''] = event.replaceAll('_', ' ').split('.');
  const approval = noun === 'approval' ? findById(db, approvals, subjectId) : undefined;
  const { taskId, scope } = details as { taskId?: string | null; scope?: string };
  const task = findById(db, tasks, approval?.taskId ?? taskId ?? subjectId);
  const agent = findById(db, agents, task?.assigneeAgentId ?? subjectId);
  const onTask = task ? ` on task ${task.seq}` : '';

  if (approval && verb === 'requested')
    return `A decision is needed${onTask}. ${approval.summary}\ncompany-agents approval show ${subjectId.slice(0, 8)}`;
  if (event === 'budget.exhausted')
    return `The budget of ${agent?.name ?? `${scope === 'company' ? 'the' : 'a'} ${scope}`} is spent.\ncompany-agents inbox`;
  if (event === 'agent.error' && agent)
    return `${agent.name} has stopped. ${agent.statusReason?.message ?? ''}\ncompany-agents agent show ${agent.slug}`;
  if (task?.id === subjectId) {
    const happened = verb === 'failed' ? verb : `${/^(done|blocked)$/.test(verb) ? 'is' : 'was'} ${verb}`;
    const why = verb === task.status && task.statusReason ? ` ${task.statusReason.message}` : '';
    return `Task ${task.seq}${agent ? ` (${agent.name})` : ''} ${happened}.${why}\ncompany-agents task show ${task.seq}`;
  }
  return `${noun} ${agent?.id === subjectId ? agent.name : subjectId.slice(0, 8)} ${verb}${onTask}.`;
}
