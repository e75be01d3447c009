/** All that a person may mean by a path: a file or a folder's contents, and for a bare name, at any depth. */
export function pathspecsFor(written: string): string[] {
  const spelt = written.replaceAll('\\', '/').replace(/\/+$/, '');
  const path = spelt.replace(/^\.?(\/+|$)/, '') || '*';
  const places = spelt.includes('/') ? [path] : [path, `**/${path}`];
  return [
    `:(icase)${path}`,
    ...places.flatMap((each) => [`:(icase,glob)${each}`, `:(icase,glob)${each}/**`]),
  ];
}
