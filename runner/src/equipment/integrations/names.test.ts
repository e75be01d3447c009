import { expect, test } from 'vitest';
import { toolName } from './names.ts';

test('every tool gets a name of its own that model APIs accept', () => {
  const taken = new Set(['read_task']);
  for (const tool of [
    'task',
    'a.b',
    'a/b',
    'a_b',
    '検索',
    '翻訳',
    `${'x'.repeat(80)}1`,
    `${'x'.repeat(80)}2`,
  ]) {
    const name = toolName('read', tool, taken);
    expect(`mcp__company__${name}`).toMatch(/^[a-zA-Z0-9_-]{1,64}$/);
    expect(taken).not.toContain(name);
    taken.add(name);
  }
  expect(taken).toContain('read_a_b');
});
