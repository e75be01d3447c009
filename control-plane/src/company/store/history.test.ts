import { SEALED_COLUMNS } from '@company-agents/shared/archive';
import { getTableColumns, getTableName, is } from 'drizzle-orm';
import { toSnakeCase } from 'drizzle-orm/casing';
import { SQLiteTable } from 'drizzle-orm/sqlite-core';
import { expect, test } from 'vitest';
import { withCompany } from '../../../../test/support/company.ts';
import { tableNames } from './dump.ts';
import { PARTS, READERS, ROOTS, TIES } from './history.ts';

const LINKS = [...TIES, ...PARTS];
const ARCHIVED = new Set([...ROOTS, ...PARTS].map(([table]) => table));

/** Tables that do not grow with finished work, or that limit themselves. The audit log is archived by time. */
const STAYS =
  `agent_keys agent_skills agents archives audit_log audit_signatures caps clients daily_totals deliveries
  delivery_keys held_actions memories memory_policies notification_deliveries notifications profile projects routines
  runners skills teams triggers workflow_versions workflows`.split(/\s+/);

/** Columns that name something which is never archived. */
const NAMES_WHAT_STAYS =
  /(^|_)(agent|team|project|client|workflow|version|runner|workspace|member|device|skill|trigger|notification|scope|actor|contributor|external|step)_ids?$/;

/** Columns that may name archived work, and why that is safe. */
const LOOSE = {
  'is of the same task':
    'comments.attachment_ids tasks.last_run_id tasks.active_run_id reports.run_id ledger.run_id approvals.run_id runs.workflow_run_id',
  'is of the same piece': 'tasks.unread_comment_id',
  'is only shown':
    'comments.run_id deliveries.workflow_run_id workflow_runs.coalesced_into_run_id audit_log.subject_id',
  'is a workflow or a routine': 'workflow_runs.owner_id triggers.owner_id',
  'keeps its task in the company': 'agents.heartbeat_task_id',
};

const columnsOf = ({ sql }, table) =>
  sql.exec(`select name, type from pragma_table_info('${table}')`).toArray();

test('every table is either archived with its work or known to stay', () =>
  withCompany({}, ({ sql }) => {
    expect(tableNames(sql)).toEqual([...ARCHIVED, ...STAYS].sort());
  }));

test('every column that names a record is followed by archiving, or is known to be safe', () =>
  withCompany({}, (company) => {
    const known = [
      ...LINKS.map(([table, column]) => `${table}.${column}`),
      ...Object.values(LOOSE).flatMap((names) => names.split(' ')),
    ];
    const unknown = tableNames(company.sql)
      .flatMap((table) => columnsOf(company, table).map(({ name }) => `${table}.${name}`))
      .filter(
        (name) => /_ids?$/.test(name) && !NAMES_WHAT_STAYS.test(name.split('.')[1]) && !known.includes(name),
      );
    expect(unknown).toEqual([]);
  }));

test('each link is followed by an index, and each blob has a reader', () =>
  withCompany({}, (company) => {
    for (const [table, column] of LINKS) {
      const query = `explain query plan select * from ${table} where ${column} in (select value from json_each('[]'))`;
      expect(company.sql.exec(query).toArray()[0].detail).toMatch(new RegExp(`^SEARCH ${table} `));
    }
    const withBlobs = [...ARCHIVED].filter((table) =>
      columnsOf(company, table).some(({ type }) => /blob/i.test(type)),
    );
    expect(Object.keys(READERS)).toEqual(expect.arrayContaining(withBlobs));
  }));

test('every sealed column that is archived can be opened again', () => {
  const sealed = Object.values(import.meta.glob('./tables/*.ts', { eager: true }))
    .flatMap(Object.values)
    .filter((table) => is(table, SQLiteTable) && ARCHIVED.has(getTableName(table)))
    .flatMap((table) =>
      Object.entries(getTableColumns(table))
        .filter(([, column]) => column.columnType === 'SQLiteCustomColumn' && column.getSQLType() === 'text')
        .map(([key]) => `${getTableName(table)}.${toSnakeCase(key)}`),
    );
  expect(sealed).toContain('tasks.title');
  expect(sealed.filter((name) => !SEALED_COLUMNS[name])).toEqual([]);
});
