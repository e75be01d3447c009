import { mkdtempSync, rmSync, truncateSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { PACKAGE_LIMITS } from '@company-agents/shared/contract/files';
import { afterAll, expect, test } from 'vitest';
import { zipOf } from '../../../test/support/zip.ts';
import { parseYaml } from './format/yaml.ts';
import { readZip } from './sources/zip.ts';

const folder = mkdtempSync(join(tmpdir(), 'ca-zip-'));
const path = join(folder, 'package.zip');
afterAll(() => rmSync(folder, { recursive: true }));

test('a zip may have so many entries, folders included', async () => {
  function read(entries) {
    const zip = zipOf([
      ['COMPANY.md', 'Text'],
      ['folder/', ''],
    ]);
    // The list at the end of a zip names the one folder again and again.
    const [at, end] = [zip.lastIndexOf('PK\x01\x02'), Buffer.from(zip.subarray(-22))];
    const copies = Buffer.concat(Array(entries - 2).fill(zip.subarray(at, -22)));
    for (const offset of [8, 10]) end.writeUInt16LE(entries, offset);
    end.writeUInt32LE(end.readUInt32LE(12) + copies.length, 12);
    writeFileSync(path, Buffer.concat([zip.subarray(0, -22), copies, end]));
    return readZip(path);
  }
  expect([...(await read(PACKAGE_LIMITS.zipEntries)).keys()]).toEqual(['COMPANY.md']);
  await expect(read(PACKAGE_LIMITS.zipEntries + 1)).rejects.toThrow(
    `more than ${PACKAGE_LIMITS.zipEntries} entries`,
  );
});

test('a zip is refused by its size before it is read', async () => {
  writeFileSync(path, '');
  truncateSync(path, PACKAGE_LIMITS.zipBytes);
  await expect(readZip(path)).rejects.toThrow('cannot be read as a zip');
  truncateSync(path, PACKAGE_LIMITS.zipBytes + 1);
  await expect(readZip(path)).rejects.toMatchObject({ code: 'too_large' });
});

test("a package's YAML may nest so deep", () => {
  const read = (depth) => parseYaml(`${'{a: '.repeat(depth)}1${'}'.repeat(depth)}`, 'deep.yaml', 1000);
  expect(read(PACKAGE_LIMITS.yamlDepth)).toHaveProperty(Array(PACKAGE_LIMITS.yamlDepth).fill('a'), 1);
  expect(() => read(PACKAGE_LIMITS.yamlDepth + 1)).toThrow(
    new RegExp(`deep.yaml.*${PACKAGE_LIMITS.yamlDepth}`),
  );
});
