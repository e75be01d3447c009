import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { damaged, madeOf, orRefusal, seeded } from '../../../test/support/fuzz.ts';
import { parse, parseJson } from '../parse.ts';
import { Cipher, newKey } from '../sealing/cipher.ts';
import { openFields, sealFields } from '../sealing/fields.ts';
import { wireSchema } from '../sealing/mark.ts';
import { runEvent } from './events.ts';
import { planeFrame, runnerFrame } from './frames.ts';

const id = '6f1c1a52-8a53-4c3e-9d55-0c2f6a9b7e11';
const cipher = new Cipher(id, [{ epoch: 1, key: newKey() }]);
const lease = { runId: id, taskId: id, fencingToken: 1, at: 1 };
const offer = { name: 'm', version: '1', adapters: ['a'], labels: [], slots: 1 };
const author = { type: 'member', id };
const comment = { id, author, body: 'Words', createdAt: '2026-01-01T00:00:00Z' };
const envelope = { micros: 1, tokens: null, elsewhere: { micros: 0, tokens: 0 } };
const agent = {
  ...{ id, name: 'A', slug: 'a', role: 'general', title: '', instructions: 'Work', model: null },
  ...{ adapterType: 'script', adapterConfig: { a: 1 }, policy: {}, permissions: {} },
};
const grant = {
  ...{ runId: id, taskId: id, fencingToken: 1, leaseTtlMs: 1000, envelope, workspaceId: id, keep: false },
  ...{ loopBudget: { toolCalls: 1, usd: null, tokens: null }, hasMemory: false, createdBy: author },
  ...{ title: 'T', description: 'D', projectId: null, comments: [comment], threadId: null, agent },
  ...{ checkpoint: { id, progress: { summary: 'S' } }, lastError: null, lastOutput: null },
  ...{ subtasks: [], requests: [], skills: [], documentsRevision: null },
  company: { id, name: 'C', goals: ['G'] },
};

const FROM_RUNNERS = [
  { type: 'events', events: [{ seq: 1, event: {} }] },
  { type: 'hello', offer, heldRunIds: [id] },
  { type: 'calls', calls: [{ id: 1, route: 'tasks.create', body: {}, run: 'r' }] },
  { type: 'watch', on: true },
];
const EVENTS = [
  { ...lease, type: 'progress', id, progress: { summary: 'S' } },
  { ...lease, type: 'comment', id, body: 'Words' },
  { ...lease, type: 'tool_call', tool: 'read_task', ok: true },
  { ...lease, type: 'ended', outcome: 'completed', output: { a: 1 }, error: 'E' },
];
const TO_RUNNERS = [
  { type: 'welcome', seq: 1, leaseTtlMs: 1000, keptRunIds: [id] },
  { type: 'ack', seq: 1, refused: [{ seq: 1, code: 'c', message: 'm' }] },
  { type: 'answers', answers: [{ id: 1, json: '{}' }] },
  { type: 'grant', grant },
  { type: 'comment', runId: id, taskId: id, comment },
  { type: 'envelope', runId: id, envelope },
];
const noise = madeOf(['{', '}', '[', ']', '"', '\\', ':', ',', '"type"', '"ack"', '"hello"', 'null']);

test.each([
  ['frame from a runner', runnerFrame, FROM_RUNNERS],
  ['event', runEvent, EVENTS],
  ['frame to a runner', planeFrame, TO_RUNNERS],
])('a damaged %s is refused with a reason, or is whole and safe to open', async (_, schema, samples) => {
  const sealed = await Promise.all(samples.map((sample) => sealFields(cipher, schema, schema.parse(sample))));
  const read = (text) => parse(wireSchema(schema), parseJson(text, 'frame'), 'frame');
  for (const frame of sealed) await openFields(cipher, schema, read(JSON.stringify(frame)));

  await fc.assert(
    fc.property(fc.oneof(noise, { arbitrary: damaged(sealed), weight: 5 }), async (text) => {
      const { value, refusal } = orRefusal(() => read(text));
      if (refusal) return void expect(refusal).toMatch(/^(Invalid frame: |The frame is )\S/);
      await openFields(cipher, schema, value).then(
        (opened) => expect(schema.safeParse(opened).error).toBeUndefined(),
        (error) => expect(error.name).toBe('ApiError'),
      );
    }),
    seeded(700),
  );
});
