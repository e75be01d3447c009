import { timezone } from '@company-agents/shared/contract/companies';
import { PACKAGE_LIMITS } from '@company-agents/shared/contract/files';
import { readAndCheck } from '@company-agents/shared/input/check';
import { didYouMean, findName, misspeltName } from '@company-agents/shared/input/names';
import { type Problem, readBySchema } from '@company-agents/shared/input/read';
import { lineAt } from '@company-agents/shared/text';
import { offsetOfPath, readYaml } from '@company-agents/shared/yaml';
import { UserError } from '../../base/errors.ts';
import type { Files } from '../files.ts';
import type { Doc } from './discover.ts';
import { OWN_SCHEMA, OWN_SIDECAR, PAPERCLIP_SIDECAR, readText } from './layout.ts';
import { ownSidecar, paperclipSidecar } from './schemas.ts';
import { describeUnapplied } from './unapplied.ts';
import { type Dict, dictOf, isDict, parseYaml, textOf } from './yaml.ts';

const SHOWN_PROBLEMS = 20;
const SECTIONS = ['teams', 'agents', 'projects', 'tasks', 'routines'];

/** Reads both sidecars. A key that ours does not have is refused, and one that Paperclip's has beyond ours is named. */
export function readSidecars(files: Files, warnings: string[]): Pick<Doc, 'paperclip' | 'own'> {
  const misnamed = [...files.keys()].find(
    (path) => path !== OWN_SIDECAR && misspeltName(path, [OWN_SIDECAR]),
  );
  if (misnamed && !misnamed.includes('/'))
    throw new UserError(`${misnamed} would not be applied. Its settings belong in ${OWN_SIDECAR}.`);
  const [paperclip = {}, written = {}] = [PAPERCLIP_SIDECAR, OWN_SIDECAR].map((name) =>
    parseYaml(textIn(files, name), name, PACKAGE_LIMITS.sidecarChars, 1, warnings),
  );
  if (written.schema && written.schema !== OWN_SCHEMA)
    throw new UserError(
      `${OWN_SIDECAR} has the schema "${textOf(written.schema)}". Upgrade company-agents to import it.`,
    );
  const zone = textOf(dictOf(written.company).timezone) || 'UTC';
  const { value, problems } = readAndCheck(ownSidecar, written, { zone: zoneOrUtc(zone) });
  if (problems.length) throw refusal(files, problems);

  const unknown = readBySchema(paperclipSidecar, paperclip).unknownKeys.map(({ path, meant }) => {
    const [section, , ...inner] = path;
    const inSection = SECTIONS.includes(String(section)) && inner.length > 0;
    return { path: inSection ? [section as string, '*', ...inner] : path, meant };
  });
  const shapeless = SECTIONS.flatMap((section) => {
    const entries = paperclip[section] ?? {};
    if (!isDict(entries)) return [[section]];
    return Object.keys(entries).flatMap((slug) => (isDict(entries[slug] ?? {}) ? [] : [[section, slug]]));
  });
  warnings.push(
    ...describeUnapplied(PAPERCLIP_SIDECAR, [...unknown, ...shapeless.map((path) => ({ path }))]),
  );
  return { paperclip, own: dictOf(value) };
}

/** Moves each document's entry out of the company's sidecars. An entry that is left names no document. */
export function takeEntries(files: Files, docs: Doc[], company: Doc, warnings: string[]): void {
  for (const sidecar of ['paperclip', 'own'] as const) {
    const problems = [...SECTIONS, 'skills'].flatMap((section) => {
      const entries = dictOf(company[sidecar][section]);
      const ofKind = docs.filter(({ kind }) => `${kind}s` === section);
      const slugs = ofKind.map(({ slug }) => slug);
      const taken = new Set<Doc>();
      return Object.keys(entries).flatMap((key): Problem[] => {
        const doc = docNamed(ofKind, key);
        const path = [section, key];
        if (!doc)
          return [
            {
              path,
              message: `The package has no ${section.slice(0, -1)} "${key}".${didYouMean(key, slugs)}`,
            },
          ];
        if (taken.has(doc)) return [{ path, message: `"${key}" is a second entry for ${doc.slug}.` }];
        taken.add(doc);
        doc[sidecar] = dictOf(entries[key]);
        delete entries[key];
        return [];
      });
    });
    if (sidecar === 'own' && problems.length) throw refusal(files, problems);
    for (const { message } of problems.slice(0, SHOWN_PROBLEMS))
      warnings.push(`${PAPERCLIP_SIDECAR}: an entry is not applied. ${message}`);
  }
}

/** A document by its slug, in any letter case, or else by its name. */
export function docNamed(docs: Doc[], key: string): Doc | undefined {
  const by = (field: 'slug' | 'name') => {
    const names = docs.map((doc) => doc[field]);
    return docs[names.indexOf(findName(key, names) ?? '\0')];
  };
  return by('slug') ?? by('name');
}

/** Our sidecar without what an import would refuse, which an earlier release may have stored. */
export function withoutUnknownKeys(own: Dict, warnings: string[]): Dict {
  const { value, unknownKeys } = readBySchema(ownSidecar, own, { keepTypes: true });
  const places = unknownKeys.map(({ path }) => path.join('.'));
  if (places.length)
    warnings.push(`${OWN_SIDECAR}: left out, since they were never applied: ${places.join(', ')}.`);
  return dictOf(value);
}

function zoneOrUtc(zone: string): string {
  const { value, badValues } = readBySchema(timezone, zone);
  return badValues.length ? 'UTC' : String(value);
}

function textIn(files: Files, name: string): string {
  const file = files.get(name);
  return file ? readText(file, name) : '';
}

function refusal(files: Files, problems: Problem[]): UserError {
  const text = textIn(files, OWN_SIDECAR);
  const document = readYaml(text, PACKAGE_LIMITS.yamlDepth, (_, problem) => new UserError(problem));
  const lines = problems
    .slice(0, SHOWN_PROBLEMS)
    .map(({ path, message }) => `${OWN_SIDECAR}:${lineAt(text, offsetOfPath(document, path))}: ${message}`);
  return new UserError(lines.join('\n'));
}
