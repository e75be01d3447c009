import { expect, test } from 'vitest';
import { FileNames, plainName } from './names.ts';

test.each([
  ['Screenshot 2026-03-01 at 9.41.12\u202fAM.png', 'Screenshot 2026-03-01 at 9.41.12\u202fAM.png'],
  ['報告 👩‍💻.pdf', '報告 👩‍💻.pdf'],
  ['.env.example', '.env.example'],
  ['cafe\u0301.txt', 'café.txt'],
  ['../../etc/passwd', '.._.._etc_passwd'],
  ['C:\\Users\\me\\a.txt', 'C__Users_me_a.txt'],
  ['..', 'file'],
  ['notes. ', 'notes'],
  ['a\nb\0.txt', 'a_b_.txt'],
  ['photo\u202egnp.exe', 'photo_gnp.exe'],
  ['half\ud83d.txt', 'half_.txt'],
  ['NUL.txt', '_NUL.txt'],
  ['.GIT', '_.GIT'],
  [`${'é'.repeat(200)}.png`, `${'é'.repeat(88)}.png`],
])('%j is stored as %j', (given, name) => {
  expect([plainName(given), plainName(name)]).toEqual([name, name]);
});

test('names that one file system would take for the same are numbered', () => {
  const names = new FileNames();
  const given = ['a.png', 'A.PNG', 'a-2.png', 'a.png', 'é', 'e\u0301', 'x/y', 'x_y'];
  expect(given.map((name) => names.take(name))).toEqual(
    'a.png A-2.PNG a-2-2.png a-3.png é é-2 x_y x_y-2'.split(' '),
  );
});
