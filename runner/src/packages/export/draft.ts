import { posix } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import type { ItemKind } from '@company-agents/shared/contract/packages';
import type { Files } from '../files.ts';
import type { Described } from '../format/discover.ts';
import { isPath } from '../format/discover.ts';
import { type Mapping, readFields } from '../format/fields.ts';
import { conventionalPath } from '../format/layout.ts';
import { type Origin, originOf, withoutOrigin } from '../format/origin.ts';
import { type Dict, getAt, listOf, parseYaml, setAt, textOf, trimBody } from '../format/yaml.ts';

export interface Exported {
  id: string;
  metadata: Dict | null;
}

/** A record being exported: its imported document, if it has one, updated with what has changed since. */
export class Draft<Source extends Exported = Exported> implements Described {
  readonly kind: ItemKind | 'company';
  readonly record: Source;
  readonly slug: string;
  readonly origin: Origin | undefined;
  readonly head: string;
  readonly front: Dict;
  readonly paperclip: Dict;
  readonly own: Dict;
  path: string;
  body: string;
  files: Files = new Map();

  constructor(kind: Draft['kind'], record: Source, slug: string) {
    const origin = originOf(record.metadata);
    this.kind = kind;
    this.record = record;
    this.slug = slug;
    this.origin = origin;
    this.head = origin?.head ?? '';
    this.front = parseYaml(this.head, slug, Number.POSITIVE_INFINITY);
    this.body = origin?.body ?? '';
    this.paperclip = origin?.paperclip ?? {};
    this.own = origin?.own ?? {};
    this.path = (origin?.slug === slug && origin.path) || this.usualPath;
    if (this.front.slug && origin?.slug !== slug) this.front.slug = slug;
  }

  get usualPath(): string {
    return conventionalPath(
      this.kind === 'routine' || this.kind === 'workflow' ? 'task' : this.kind,
      this.slug,
    );
  }

  /** Writes each of the record's fields that an import of the document would get wrong. */
  writeFields(mapping: Mapping, values: object = this.record): void {
    const live = { ...values, metadata: withoutOrigin(this.record.metadata) };
    for (const [field, place] of Object.entries(mapping.places))
      if (place === 'body') this.body = trimBody(textOf(getAt(live, field)));
    this.front.name ??= getAt(live, 'name') ?? getAt(live, 'title');
    const implied = readFields(mapping, this);
    for (const [field, places] of Object.entries(mapping.places)) {
      const [place = ''] = [places].flat();
      if (place === 'body') continue;
      const value = getAt(live, field);
      if (!isDeepStrictEqual(value, getAt(implied, field)))
        setAt(this, place, (value ?? '') === '' ? undefined : value);
    }
  }

  /** The record that a reference in the front matter led to when it was imported. */
  linkOf(field: string, reference: unknown): string | undefined {
    return this.origin?.links[`${field} ${textOf(reference)}`];
  }

  /** Makes a field refer to `targets`. An unresolved reference is kept, and the others keep their form. */
  writeReferences(
    field: string,
    targets: Draft[],
    form: 'one' | 'list',
    style: 'slug' | 'path' = 'slug',
  ): void {
    const before = listOf(this.front[field]);
    const covered = new Set<Draft>();
    const kept = before.flatMap((reference) => {
      const id = this.linkOf(field, reference);
      if (!id) return form === 'one' && targets.length ? [] : [reference];
      const target = targets.find(({ record }) => record.id === id);
      if (!target) return [];
      covered.add(target);
      return [this.#rewritten(textOf(reference), target, field === 'includes')];
    });
    const added = targets.filter((target) => !covered.has(target)).sort((a, b) => (a.slug < b.slug ? -1 : 1));
    const after = [
      ...kept,
      ...added.map((target) => (style === 'path' ? this.#pathTo(target) : target.slug)),
    ];
    if (!isDeepStrictEqual(before, after))
      setAt(this.front, field, form === 'one' || !after.length ? after[0] : after);
  }

  #rewritten(reference: string, target: Draft, alwaysPath: boolean): string {
    if (!alwaysPath && !isPath(reference))
      return target.origin?.slug === target.slug ? reference : target.slug;
    return this.#pathTo(target);
  }

  #pathTo(target: Draft): string {
    return posix.relative(`/${posix.dirname(this.path)}`, `/${target.path}`);
  }
}
