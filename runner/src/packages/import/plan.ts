import type { Agent } from '@company-agents/shared/contract/agents';
import { newId } from '@company-agents/shared/contract/common';
import type { ImportRequest, ItemKind, PlannedItem } from '@company-agents/shared/contract/packages';
import { recordsNamed } from '@company-agents/shared/input/names';
import { UserError } from '../../base/errors.ts';
import type { CompanyState } from '../company-state.ts';
import type { Doc } from '../format/discover.ts';
import { isPath } from '../format/discover.ts';
import type { Origin } from '../format/origin.ts';
import type { Item, Package } from '../format/package.ts';
import { type Find, finderIn, reachedFrom, shortName } from '../format/references.ts';
import { CORE_SKILL } from '../format/skills.ts';
import { editHead, textsOf } from '../format/yaml.ts';

/** What becomes of one of a package's documents. */
export interface Placed extends PlannedItem {
  id: string;
  doc: Item;
  /** The record that it replaces. */
  current?: object;
  links: Origin['links'];
}

export interface Circumstances {
  request: ImportRequest;
  /** The company that it goes into, unless that is a new one. */
  existing?: CompanyState;
  /** The agent that is importing, if it is not a person. */
  ceo?: Agent;
  defaultAdapter: string;
}

const PART_OF = {
  team: 'agents',
  agent: 'agents',
  workflow: 'agents',
  skill: 'skills',
  project: 'projects',
  task: 'tasks',
  routine: 'tasks',
} as const;

const keyOf = ({ kind, slug }: Doc): string => `${kind}:${slug}`;

/** Which documents are imported, under what slugs and ids, and what their references resolve to. */
export class Plan {
  readonly pkg: Package;
  readonly given: Circumstances;
  readonly warnings: string[];
  readonly find: Find;
  /** For each unresolved reference, the documents that contain it. */
  readonly #loose = new Map<string, string[]>();
  readonly #placed = new Map<Doc | undefined, Placed>();

  constructor(pkg: Package, given: Circumstances) {
    this.pkg = pkg;
    this.given = given;
    this.warnings = [...pkg.warnings];
    this.find = finderIn(pkg.docs);
    const chosen = this.#choose();
    const taken = new Set([...chosen.map(keyOf), `skill:${CORE_SKILL}`]);
    for (const doc of chosen) this.#placed.set(doc, this.#place(doc, taken));
  }

  get items(): Placed[] {
    return [...this.#placed.values()];
  }

  /** The items of these kinds that are written. */
  written(...kinds: ItemKind[]): Placed[] {
    return this.items.filter(({ kind, action }) => kinds.includes(kind) && action !== 'skip');
  }

  placed(doc: Doc | undefined): Placed | undefined {
    return this.#placed.get(doc);
  }

  includes(part: 'company' | (typeof PART_OF)[ItemKind]): boolean {
    const { include } = this.given.request;
    return !include || Boolean(include[part] || (part === 'tasks' && include.issues));
  }

  /** The record that a reference means: one of the package's, or else one that the company has. */
  idOf(from: Doc, kind: ItemKind, reference: string): string | undefined {
    const doc = this.find(from, kind, reference);
    if (!doc && isPath(reference)) return undefined;
    const other =
      this.placed(doc) ??
      this.#existing(kind, doc?.slug ?? shortName(reference)) ??
      (doc ? undefined : this.#named(kind, reference));
    return other && !isRetired(other) ? other.id : undefined;
  }

  /** Resolves a front matter field to records, noting them for export and any misses for `looseEnds`. */
  link(item: Placed, field: string, kind: ItemKind): string[] {
    return textsOf(item.doc.front[field]).flatMap((reference) => {
      const id = this.idOf(item.doc, kind, reference);
      if (id) item.links[`${field} ${reference}`] = id;
      else if (kind !== 'skill' || reference !== CORE_SKILL) this.#miss(item.doc, field, kind, reference);
      return id ?? [];
    });
  }

  /** As `idOf`, for a reference in a sidecar. A miss goes to `looseEnds`. */
  resolve(from: Doc, field: string, kind: ItemKind, reference: string): string | undefined {
    const id = reference ? this.idOf(from, kind, reference) : undefined;
    if (reference && !id) this.#miss(from, field, kind, reference);
    return id;
  }

  /** One warning for each reference that `link` could not follow, however many documents have it. */
  looseEnds(): string[] {
    return [...this.#loose].map(
      ([problem, [path, ...more]]) => `${path}${more.length ? ` and ${more.length} more` : ''}: ${problem}.`,
    );
  }

  /** A record's `metadata`, with what an export needs of its document. */
  metadata(doc: Doc, own: object | null, more: Partial<Origin> = {}) {
    const { slug, paperclip, front, kind } = doc;
    const links = { ...this.placed(doc)?.links };
    for (const entry of textsOf(front.includes)) {
      const id = this.placed(doc.links.get(entry))?.id;
      // A skipped document gets an unused id, so that no export refers to it.
      if (doc.links.has(entry)) links[`includes ${entry}`] = id ?? newId();
    }
    // In another company, the package's own licence and authors would otherwise be lost.
    const { license, authors } = this.pkg.company.front;
    const credited = this.given.existing && kind !== 'company' ? { license, authors, ...front } : front;
    const head = kind === 'skill' ? '' : credited === front ? doc.head : editHead(doc.head, credited);
    const body = ['company', 'team', 'project'].includes(kind) ? doc.body : '';
    const path = doc.adrift ? null : doc.path;
    const origin: Origin = { version: 1, slug, path, head, body, paperclip, own: doc.own, links, ...more };
    return { ...own, package: origin };
  }

  #miss(from: Doc, field: string, kind: ItemKind, reference: string): void {
    const why = this.find(from, kind, reference)
      ? 'is not being imported'
      : 'is not in the package or the company';
    const problem = `the ${kind} "${reference}" in ${field} ${why}`;
    this.#loose.set(problem, [...new Set([...(this.#loose.get(problem) ?? []), from.path])]);
  }

  #named(kind: ItemKind, name: string): { id: string } | undefined {
    const records: { id: string; slug: string }[] =
      kind === 'task' ? [] : (this.given.existing?.[kind] ?? []);
    const [only, other] = recordsNamed(records, name);
    return other ? undefined : only;
  }

  #choose(): Item[] {
    const { root, docs } = this.pkg;
    const { agents, select } = this.given.request;
    const offered = reachedFrom(root, docs);
    const keys = new Set(offered.map(keyOf));
    const named = agents === 'all' ? undefined : agents.map((slug) => `agent:${shortName(slug)}`);
    const unknown = [...(named ?? []), ...(select ?? [])].find((key) => !keys.has(key));
    if (unknown) throw new UserError(`The package has no ${unknown.replace(/:(.*)/, ' "$1"')}.`);

    const wanted = offered.filter(
      (doc) =>
        this.includes(PART_OF[doc.kind]) &&
        (!select || select.includes(keyOf(doc))) &&
        (!named || doc.kind !== 'agent' || named.includes(keyOf(doc))),
    );
    const chosen = new Set<Doc | undefined>(wanted);
    const referredTo = (doc: Doc, kind: ItemKind, ...fields: string[]) =>
      fields
        .flatMap((field) => textsOf(doc.front[field]))
        .flatMap((entry) => this.find(doc, kind, entry) ?? []);
    // Selecting a team without any of its members selects them all.
    const picking = select && !named && this.includes('agents');
    for (const team of wanted.filter(({ kind }) => picking && kind === 'team')) {
      const people = referredTo(team, 'agent', 'manager', 'includes');
      if (people.some((agent) => chosen.has(agent))) continue;
      for (const agent of people) chosen.add(agent);
      wanted.push(...people);
    }
    for (const doc of wanted) {
      if (doc.kind === 'agent') for (const skill of referredTo(doc, 'skill', 'skills')) chosen.add(skill);
      const people = doc.kind === 'team' ? referredTo(doc, 'agent', 'manager', 'includes') : [];
      if (named && doc.kind === 'team' && !people.some((agent) => chosen.has(agent))) chosen.delete(doc);
      if (doc.kind === 'workflow' && this.given.ceo) {
        chosen.delete(doc);
        this.warnings.push(`The workflow ${doc.slug} is left out: only a person can import one.`);
      }
    }
    return docs.filter((doc) => chosen.has(doc));
  }

  #place(doc: Item, taken: Set<string>): Placed {
    const { kind, slug, name } = doc;
    const item = { key: keyOf(doc), kind, slug, name, doc, id: newId(), reason: null, detail: '', links: {} };
    const other = this.#existing(kind, slug);
    const reserved = kind === 'skill' && slug === CORE_SKILL;
    if (!other && !reserved) return { ...item, action: 'create' };

    const action = this.given.request.collisionStrategy;
    const reason = reserved
      ? `${slug} is the built-in skill.`
      : `The company already has the ${kind} ${slug}.`;
    if (other && !isRetired(other) && action !== 'rename')
      return { ...item, id: other.id, action, reason, current: other };
    let n = 2;
    while (taken.has(`${kind}:${slug}-${n}`) || this.#existing(kind, `${slug}-${n}`)) n++;
    taken.add(`${kind}:${slug}-${n}`);
    const renamed = `${slug}-${n}`;
    return {
      ...item,
      slug: renamed,
      name: kind === 'skill' ? renamed : `${name} ${n}`,
      action: 'rename',
      reason,
    };
  }

  #existing(kind: ItemKind, slug: string): { id: string } | undefined {
    // Tasks are always new.
    const records: { id: string; slug: string }[] =
      kind === 'task' ? [] : (this.given.existing?.[kind] ?? []);
    return records.find((record) => record.slug === slug);
  }
}

const isRetired = (record: object): boolean => 'status' in record && record.status === 'terminated';

/** The name and slug that an item goes in under. */
export const naming = ({ id, slug, name, action }: Placed) => ({
  id,
  slug,
  ...(action === 'rename' && { name }),
});

/** Sorts so that each comes after its parent. */
export function topDown<Node>(
  nodes: Node[],
  above: (node: Node) => Node | undefined,
  refuse: (cycle: Node[]) => Error,
): Node[] {
  const sorted = new Set<Node>();
  for (const start of nodes) {
    const line = new Set<Node>();
    for (let node: Node | undefined = start; node && !sorted.has(node); node = above(node)) {
      if (line.has(node)) throw refuse([...[...line].slice([...line].indexOf(node)), node]);
      line.add(node);
    }
    for (const node of [...line].reverse()) sorted.add(node);
  }
  return [...sorted];
}

/** The references that a replaced record keeps when its document omits the field. */
export const keptUnlessStated = (
  { doc }: Placed,
  field: string,
  id: string | null | undefined,
): string | null => (field in doc.front ? null : (id ?? null));
