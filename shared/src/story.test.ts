import { expect, test } from 'vitest';
import { tellStory } from './story.ts';

const at = (second) => new Date(second * 1000).toISOString();
const ann = { type: 'member', id: 'ann' };
const tell = (parts, task = {}) =>
  tellStory({
    task: { id: 'task', createdAt: at(0), createdBy: ann, finishedAt: null, ...task },
    ...{ comments: [], reports: [], approvals: [], runs: [], ...parts },
  }).map(({ kind, by }) => `${kind} ${by.id}`);

test('events that share a time are told in the order of cause and effect', () => {
  const story = tell(
    {
      runs: [
        { id: 'third', agentId: 'cy', startedAt: at(9), endedAt: at(12) },
        { id: 'second', agentId: 'bo', startedAt: at(7), endedAt: at(9) },
        { id: 'first', agentId: 'al', startedAt: at(0), endedAt: at(5) },
      ],
      reports: [
        { id: 'progress', runId: 'first', createdAt: at(0), progress: { summary: 'Reading' } },
        { id: 'cost note', runId: 'first', createdAt: at(1), progress: null },
      ],
      approvals: [
        {
          ...{ id: 'question', status: 'approved', requestedByAgentId: 'al' },
          ...{ createdAt: at(2), decidedAt: at(7), decidedBy: ann },
        },
      ],
      comments: [
        { id: 'note', runId: 'second', createdAt: at(9), author: { type: 'agent', id: 'bo' } },
        { id: 'thanks', runId: null, createdAt: at(20), author: ann },
      ],
    },
    { finishedAt: at(12) },
  );
  expect(story).toEqual([
    ...['created ann', 'run_started al', 'progress al', 'asked al', 'run_ended al'],
    ...['answered ann', 'run_started bo', 'comment bo', 'run_ended bo'],
    ...['run_started cy', 'run_ended cy', 'finished null', 'comment ann'],
  ]);
});

test('a request that was withdrawn has no answer', () => {
  const approvals = [{ id: 'a', status: 'cancelled', createdAt: at(1), decidedAt: at(2), decidedBy: null }];
  expect(tell({ approvals })).toEqual(['created ann', 'asked null']);
});
