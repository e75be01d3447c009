import { globSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { DatabaseSync } from 'node:sqlite';
import { deflateRawSync, inflateRawSync } from 'node:zlib';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { GENESIS, hashEntry } from '../../../shared/src/audit/chain.ts';
import { TestMachine } from '../../support/machine.ts';

const machine = new TestMachine();
afterAll(() => machine.dispose());

const truncate = (db) => db.exec('delete from audit_log where seq > (select max(seq) - 2 from audit_log)');
const unsign = (db) => db.exec('delete from audit_signatures');
const edit = (db) => db.exec(`update audit_log set details = replace(details, 'read_task', 'get_budget')`);

/** Gives each entry a row of its own, as release 0.1.0 stored them, so that the steps can reach any one. */
function spread(db, entries) {
  const insert = db.prepare('insert or replace into audit_log values (?, ?, ?, ?, ?, ?, ?, ?, null)');
  for (const { seq, at, actor, action, subjectId, details, hash } of entries)
    insert.run(seq, Date.parse(at), actor.type, actor.id, action, subjectId, JSON.stringify(details), hash);
}

/** Changes the entries that share a row with a later one. */
const repack = (change) => (db) => {
  for (const { seq, earlier } of db.prepare('select * from audit_log where earlier is not null').all()) {
    const packed = deflateRawSync(change(inflateRawSync(earlier).toString()));
    db.prepare('update audit_log set earlier = ? where seq = ?').run(packed, seq);
  }
};

/** What someone who knows the format would do after an edit. */
function rechain(db) {
  let hash = GENESIS;
  for (const row of db.prepare('select * from audit_log order by seq').all()) {
    const actor = { type: row.actor_type, id: row.actor_id };
    const at = new Date(row.at).toISOString();
    hash = hashEntry(hash, {
      ...row,
      at,
      actor,
      subjectId: row.subject_id,
      details: JSON.parse(row.details),
    });
    db.prepare('update audit_log set hash = ? where seq = ?').run(hash, row.seq);
  }
}

/** Each gets a company of its own. Only `signed` ones were ever verified before the damage. */
const CASES = {
  // Its log is longer than one page.
  untouched: {
    packed: true,
    steps: [],
    script: `for (let n = 0; n < 260; n++) await call('report_progress', { summary: 'n' + n }); return 1`,
  },
  edited: { steps: [edit], kind: 'edited' },
  mangled: { steps: [(db) => db.exec(`update audit_log set details = '{' where seq = 2`)], kind: 'edited' },
  'edited inside a row': {
    packed: true,
    steps: [repack((json) => json.replace('task.created', 'task.invented'))],
    kind: 'edited',
  },
  'mangled inside a row': { packed: true, steps: [repack(() => '{')], kind: 'removed' },
  removed: { steps: [(db) => db.exec('delete from audit_log where seq = 3')], kind: 'removed' },
  truncated: { steps: [truncate], kind: /truncated|rewritten/ },
  emptied: { steps: [(db) => db.exec('delete from audit_log')], kind: /truncated|rewritten/ },
  rechained: { steps: [edit, rechain, unsign], kind: 'rewritten' },
  'rechained, on a machine that remembers nothing': {
    signed: true,
    forgets: true,
    steps: [edit, rechain],
    kind: 'rewritten',
  },
  'signed by a forger': {
    signed: true,
    steps: [
      (db) =>
        db.exec('update audit_signatures set seq = 1, hash = (select hash from audit_log where seq = 1)'),
    ],
    kind: 'bad_signature',
  },
  restored: { signed: true, steps: [truncate], kind: /truncated|rewritten/ },
};
const [companyIds, logs] = [{}, {}];
const use = (name) => Object.assign(machine, { companyId: companyIds[name] });

function withDatabase(companyId, change) {
  for (const path of globSync(join(machine.instance, 'db/**/*.sqlite'))) {
    using db = new DatabaseSync(path);
    const isCompany = db.prepare(`select 1 from sqlite_master where name = 'audit_log'`).get();
    if (isCompany && db.prepare('select id from profile').get()?.id === companyId) return change(db);
  }
  throw new Error(`No database holds ${companyId}.`);
}

beforeAll(async () => {
  await machine.up();
  for (const [name, { signed, script = 'return 1' }] of Object.entries(CASES)) {
    companyIds[name] = (await machine.createCompany()).id;
    await machine.run(script);
    if (signed) await machine.api('POST', '/audit/verify');
    logs[name] = await machine.get('/audit?limit=500');
  }
  await machine.stop();
  for (const [name, { steps, forgets, signed, packed }] of Object.entries(CASES)) {
    withDatabase(companyIds[name], (db) => {
      // A machine signs as it stops. Without that signature, only its memory can tell.
      if (steps.length && !signed) unsign(db);
      if (!packed) spread(db, logs[name]);
      for (const step of steps) step(db);
    });
    if (forgets) writeFileSync(join(machine.instance, `data/audit/${companyIds[name]}.jsonl`), '');
  }
  await machine.up();
});

test.each(Object.keys(CASES).filter((name) => CASES[name].kind))(
  'a log that was %s fails, and goes on failing as it grows',
  async (name) => {
    for (let hires = 0; hires < 2; hires++) {
      const verdict = await use(name).api('POST', '/audit/verify');
      expect(verdict.ok).toBe(false);
      expect(verdict.problems[0].kind).toMatch(CASES[name].kind);
      await machine.hire();
    }
  },
);

test('the command exits 1 and names the entry; a broken chain cannot be accepted', async () => {
  for (const command of [['verify'], ['accept', '--yes']]) {
    const { code, stderr } = await machine.cli('audit', ...command, '--company', companyIds.removed);
    expect([code, stderr]).toEqual([1, expect.stringContaining('Entry 3 is missing')]);
  }
});

test('a shorter history passes only once a person accepts it, which is itself on record', async () => {
  await expect(use('restored').json('audit', 'accept')).rejects.toThrow('--yes');
  expect(await machine.json('audit', 'accept', '--yes')).toMatchObject({ ok: true });
  expect(await machine.json('audit', 'list', '--action', 'audit')).toMatchObject([
    { action: 'audit.history_accepted', details: { signaturesDropped: 1 } },
  ]);
});

test('a whole log passes and is signed, and signing adds nothing to it', async () => {
  const verdict = await use('untouched').json('audit', 'verify');
  expect(verdict).toMatchObject({
    ok: true,
    signedThrough: verdict.entries,
    rememberedThrough: verdict.entries,
  });
  expect(verdict.entries).toBeGreaterThan(500);
  expect(await machine.api('POST', '/audit/verify')).toEqual(verdict);
  expect(await machine.get('/audit?action=tool.called&order=asc&limit=1')).toMatchObject([
    { details: { tool: 'read_task', ok: true } },
  ]);
});

test('an export verifies by itself, however it was saved, until it is changed or cut short', async () => {
  const path = join(machine.dir, 'audit.jsonl');
  const { entries } = await use('untouched').json('audit', 'export', '--out', path);
  const text = readFileSync(path, 'utf8');
  const check = (content) => {
    writeFileSync(path, content);
    return machine.json('audit', 'verify', '--file', path);
  };
  const asPowerShellSaves = Buffer.from(`\uFEFF${text.replaceAll('\n', '\r\n')}`, 'utf16le');
  expect(await check(asPowerShellSaves)).toMatchObject({ ok: true, entries, signedThrough: entries });
  await expect(check(text.replace('read_task', 'get_budget'))).rejects.toThrow('it was changed');
  await expect(check(text.replace(/[^\n]+\n$/, ''))).rejects.toThrow(`signed entry ${entries}`);
});

test('a machine that is killed still knows the last entry that it caused', async () => {
  await use('untouched').hire();
  await machine.stop('SIGKILL');
  // Starting again is what shows that the old control plane has let go of its files.
  await machine.up();
  await machine.hire();
  const [{ seq }] = await machine.get('/audit?limit=1');
  const heads = readFileSync(join(machine.instance, `data/audit/${machine.companyId}.jsonl`), 'utf8');
  const hires = await machine.get('/audit?action=agent.hired&limit=2');
  expect(hires.map(({ hash }) => heads.includes(hash))).toEqual([true, true]);
  expect(await machine.api('POST', '/audit/verify')).toMatchObject({ ok: true, rememberedThrough: seq });
});
