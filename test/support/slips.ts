// Walks a schema to make a valid sample for each of its keys, and changes one key or name in it at a time.
import { bareSchema } from '../../shared/src/value-kinds.ts';

/** A leaf takes the first of these that its schema allows. Add one if a new key takes none. */
const CANDIDATES = [
  ...['dev', 60, 2, true, '/srv/repo', 'https://example.com/a', 'Europe/Berlin', '2027-01-04T09:00:00Z'],
  ...['2027-01-04', '0b9d3c1e-6f0a-4c55-9d6e-3f1f6c1d2a7b', 'ZGV2', 'a-long-enough-secret'],
];

const typeOf = (schema) => bareSchema(schema).def.type;
const isRequired = (schema) => !schema.safeParse(undefined).success && typeOf(schema) !== 'unknown';

/**
 * `{ value, path, holders, choice }` for every key under `wrapped`, in every option of every union. `holders`
 * are the object schemas around the key, and `choice` says that its value is one of a set of names.
 */
function samplesOf(wrapped, nameFor, at = []) {
  const schema = bareSchema(wrapped);
  const under = (key, inner, wrap, holder) =>
    samplesOf(inner, nameFor, [...at, key]).map((each) => ({
      ...each,
      value: wrap(each.value),
      path: [key, ...each.path],
      holders: [holder, ...each.holders],
    }));
  const leaf = (value, choice = false) => ({ value, path: [], holders: [], choice });
  switch (typeOf(schema)) {
    case 'union':
      return schema.options.flatMap((option) => samplesOf(option, nameFor, at));
    case 'array':
      return under(0, schema.element, (value) => [value]);
    case 'record': {
      const key = schema.keyType.options?.[0] ?? nameFor(at);
      return under(key, schema.valueType, (value) => ({ [key]: value }));
    }
    case 'object': {
      const first = (key) => [key, samplesOf(schema.shape[key], nameFor, [...at, key])[0].value];
      const keys = Object.keys(schema.shape);
      const least = Object.fromEntries(keys.filter((key) => isRequired(schema.shape[key])).map(first));
      const base = schema.safeParse(least).success ? least : Object.fromEntries(keys.map(first));
      const inner = keys.flatMap((key) =>
        under(key, schema.shape[key], (value) => ({ ...base, [key]: value }), schema),
      );
      return [leaf(base), ...inner];
    }
    case 'enum':
      return schema.options.map((option) => leaf(option, true));
    case 'literal':
      return [leaf([...schema.values][0], typeof [...schema.values][0] === 'string')];
    default:
      return [leaf(CANDIDATES.find((candidate) => wrapped.safeParse(candidate).success))];
  }
}

/** A name in another letter case, with other separators, and with each kind of typo. */
export function slipsOf(name) {
  const words = name.split(/(?=[A-Z])|[-_]/).map((word) => word.toLowerCase());
  const middle = Math.floor(name.length / 2);
  const [head, tail] = [name.slice(0, middle), name.slice(middle)];
  const slips = [
    ...[name.toUpperCase(), name.toLowerCase(), name[0].toUpperCase() + name.slice(1)],
    ...['_', '-', ' '].map((separator) => words.join(separator)),
    head + tail.slice(1),
    head + tail[0] + tail,
    head.slice(0, -1) + tail[0] + head.slice(-1) + tail.slice(1),
  ];
  return [...new Set(slips)].filter((slip) => slip && slip !== name);
}

const valueAt = (root, path) => path.reduce((value, key) => value[key], root);

function changed(sample, change) {
  const copy = structuredClone(sample);
  change(copy);
  return copy;
}

/** For each key of a schema: its place, a valid sample that has it, and that sample with one slip at a time. */
export function everyKey(schema, nameFor = () => 'dev') {
  const seen = new Set();
  return samplesOf(schema, nameFor).flatMap(({ value: sample, path, holders, choice }) => {
    const [key, holder, outer] = [path.at(-1), holders.at(-1), holders.at(-2)];
    const place = `${path.join('.')} in ${JSON.stringify(sample)}`;
    if (!path.length || seen.has(place)) return [];
    seen.add(place);
    const parentOf = (root) => valueAt(root, path.slice(0, -1));
    const value = valueAt(sample, path);
    const moved = (put) =>
      changed(sample, (copy) => {
        delete parentOf(copy)[key];
        put(parentOf(copy), copy);
      });
    const slips = [];
    const add = (names, input) => slips.push({ names, input });
    for (const name of choice ? slipsOf(value) : [])
      add(
        [name],
        changed(sample, (copy) => Object.assign(parentOf(copy), { [key]: name })),
      );
    if (holder && !holder.def.catchall?.safeParse(1).success) {
      for (const name of slipsOf(key).filter((each) => !(each in holder.shape)))
        add(
          [name],
          moved((parent) => Object.assign(parent, { [name]: value })),
        );
      add(
        ['nested'],
        moved((parent) => Object.assign(parent, { nested: { [key]: value } })),
      );
      for (const [sibling, inner] of Object.entries(holder.shape)) {
        if (sibling === key || typeOf(inner) !== 'object' || key in bareSchema(inner).shape) continue;
        if (bareSchema(inner).def.catchall?.safeParse(1).success) continue;
        add(
          [key],
          moved((parent) => Object.assign(parent, { [sibling]: { ...parent[sibling], [key]: value } })),
        );
      }
      if (outer && !(key in outer.shape))
        add(
          [key],
          moved((_, copy) => Object.assign(valueAt(copy, path.slice(0, -2)), { [key]: value })),
        );
    }
    return [{ place, sample, slips }];
  });
}
