import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { MAGIC_KEYS, madeOf, orRefusal, seeded } from '../../../../test/support/fuzz.ts';
import { expand, variablesNeededBy } from './templates.ts';

const variable = (name) => `\${${name}}`;
const syntax = madeOf(['{{', '}}', '${', '$', '}', ' ', 'taskId', 'API_KEY', '$&', '$1', ...MAGIC_KEYS], 8);

test('values go in as they are, whatever they hold, and a secret one is noted', async () => {
  const part = fc.constantFrom('{{taskId}}', '{{ taskId }}', variable('API_KEY'), `$${variable('X')}`, 'a b');
  await fc.assert(
    fc.property(fc.array(part), syntax, syntax, (parts, taskId, API_KEY) => {
      const meanings = { '{{taskId}}': taskId, '{{ taskId }}': taskId, [variable('API_KEY')]: API_KEY };
      const secrets = [];
      const expanded = expand(parts.join(''), { taskId }, { API_KEY }, (value) => secrets.push(value));
      expect(expanded).toBe(parts.map((each) => meanings[each] ?? each.replace('$$', '$')).join(''));
      expect(secrets).toEqual(parts.filter((each) => each === variable('API_KEY')).map(() => API_KEY));
    }),
    seeded(500),
  );
});

test('any template needs just the variables that it is said to, and reaches nothing else', async () => {
  await fc.assert(
    fc.property(syntax, (template) => {
      const needed = variablesNeededBy(template);
      const fill = (names) =>
        orRefusal(() =>
          expand(template, { taskId: 't' }, Object.fromEntries(names.map((name) => [name, 'v'])), () => {}),
        );
      const { value, refusal } = fill(needed);
      if (refusal) expect(refusal).toContain('is not a template variable');
      else expect(value).not.toMatch(/native code|\[object|undefined/);
      if (needed.length) expect(fill([]).refusal).toBeDefined();
    }),
    seeded(2000),
  );
});
