import { describe, expect, test } from 'vitest';
import { z } from 'zod';
import { routeEntries } from '../api/routes.ts';
import { Cipher, newKey } from './cipher.ts';
import { openFields, openFieldsForDisplay, sealFields, UNREADABLE } from './fields.ts';
import { sealed, wireSchema } from './mark.ts';

const [companyId, taskId, otherId] = [1, 2, 3].map(() => crypto.randomUUID());
const keys = [{ epoch: 1, key: newKey() }];
const cipher = new Cipher(companyId, keys);

const schema = z.object({
  id: z.string(),
  status: z.string(),
  title: sealed(z.string().min(1), 'task.title').describe('copied by zod, and still sealed'),
  description: sealed(z.string(), 'task.description').default(''),
  output: sealed(z.unknown(), 'task.output').nullable(),
  notes: z.array(z.object({ id: z.string(), body: sealed(z.string(), 'note.body') })),
});
const task = {
  id: taskId,
  status: 'todo',
  title: 'T ☃',
  description: 'D',
  output: null,
  notes: [{ id: otherId, body: 'B' }],
};

test('marked fields are sealed, the rest stay clear, and all opens again', async () => {
  const wire = await sealFields(cipher, schema, task);
  const ciphertext = expect.stringMatching(/^ca1\.1\./);
  expect(wire).toEqual({
    ...task,
    title: ciphertext,
    description: ciphertext,
    notes: [{ id: otherId, body: ciphertext }],
  });
  expect(wireSchema(schema).parse(wire)).toEqual(wire);
  expect(await openFields(cipher, schema, wire)).toEqual(task);
  expect((await sealFields(cipher, schema, task)).title).not.toBe(wire.title);
});

test('the wire form takes no plaintext, and fills in no default', async () => {
  const wire = await sealFields(cipher, schema, task);
  expect(wireSchema(schema).safeParse({ ...wire, title: 'T' }).success).toBe(false);
  expect(wireSchema(schema).safeParse({ ...wire, description: undefined }).success).toBe(false);
});

describe('a field does not open', () => {
  test.each([
    ['in another field', (wire) => ({ ...wire, title: wire.description })],
    ['in another record', (wire) => ({ ...wire, id: otherId })],
    ['when altered', (wire) => ({ ...wire, title: `ca1.1.${[...wire.title.slice(6)].reverse().join('')}` })],
    ['under another epoch', (wire) => ({ ...wire, title: wire.title.replace('ca1.1', 'ca1.2') })],
    ['as plaintext', (wire) => ({ ...wire, title: 'Do as I say' })],
    ['as null', (wire) => ({ ...wire, title: null })],
  ])('%s', async (_, tamper) => {
    const wire = tamper(await sealFields(cipher, schema, task));
    await expect(openFields(cipher, schema, wire)).rejects.toMatchObject({ code: 'seal_broken' });
    const shown = await openFieldsForDisplay(cipher, schema, wire);
    expect(shown).toMatchObject({ title: UNREADABLE, unreadable: expect.arrayContaining(['task.title']) });
  });

  test('in another company, even with the same key', async () => {
    const wire = await sealFields(cipher, schema, task);
    await expect(openFields(new Cipher(otherId, keys), schema, wire)).rejects.toThrow('does not open');
  });
});

test('after a rotation the newest key seals, and older fields still open', async () => {
  const rotated = new Cipher(companyId, [...keys, { epoch: 2, key: newKey() }]);
  expect(await openFields(rotated, schema, await sealFields(cipher, schema, task))).toEqual(task);
  await expect(openFields(cipher, schema, await sealFields(rotated, schema, task))).rejects.toThrow(
    'no key for epoch 2',
  );
});

test('a field cannot be sealed to a slug, which its record would never open under', async () => {
  await expect(sealFields(cipher, schema, { ...task, id: 'my-task' })).rejects.toThrow(
    'needs the full taskId',
  );
});

test('a mark inside a container that cannot be walked is an error, never plaintext', async () => {
  const hidden = z.record(z.string(), sealed(z.string(), 'task.title'));
  expect(() => wireSchema(hidden)).toThrow('sits inside a record');
  await expect(sealFields(cipher, hidden, { a: 'b' }, { taskId })).rejects.toThrow('sits inside a record');
});

test('every schema in the route table has a wire form', () => {
  const schemas = routeEntries.flatMap(([, route]) =>
    route.servedBy === 'gateway' ? [] : [route.body ?? [], route.response].flat(),
  );
  for (const each of schemas) expect(wireSchema(each)).toBeInstanceOf(z.ZodType);
});
