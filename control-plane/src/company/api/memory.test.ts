import { LIMITS } from '@company-agents/shared/limits';
import { expect, test } from 'vitest';
import { withCompany } from '../../../../test/support/company.ts';

const put = (company, body, run, memoryId = crypto.randomUUID()) =>
  company.call('memory.put', { memoryId, body: { key: 'k', value: 'v', ...body } }, run);

test("an agent cannot take over another scope's note by its id", () =>
  withCompany({}, async (company) => {
    company.connect();
    const agent = await company.hire();
    const { id } = await put(company, { scope: 'company', scopeId: company.id });
    const run = await company.runOf(await company.assign(agent));
    await expect(put(company, { scope: 'agent', scopeId: agent.id }, run, id)).rejects.toThrow(
      'cannot change its scope',
    );
    await expect(company.call('memory.remove', { memoryId: id }, run)).rejects.toThrow(
      'does not let you change',
    );
  }));

test('a full scope refuses a new note, and still lets one be replaced', () =>
  withCompany({}, async (company) => {
    const place = { scope: 'company', scopeId: company.id };
    const { id } = await put(company, place);
    company.sql.exec(
      `with recursive n(i) as (select 2 union all select i + 1 from n where i < ${LIMITS.memoryNotes})
       insert into memories (id, created_at, scope, scope_id, updated_by, updated_at, key, value)
       select i, created_at, scope, scope_id, updated_by, updated_at, key, value from n, memories`,
    );
    await expect(put(company, place)).rejects.toThrow('is full');
    expect(await put(company, { ...place, value: 'new' }, undefined, id)).toMatchObject({ id, value: 'new' });
  }));
