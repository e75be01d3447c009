import * as fc from 'fast-check';

/** `FUZZ_SEED` and `FUZZ_SCALE` search further than the suite has time for. */
export const seeded = (numRuns) => ({
  seed: Number(process.env.FUZZ_SEED ?? 1),
  numRuns: numRuns * Number(process.env.FUZZ_SCALE ?? 1),
});

/** Keys that mean something to JavaScript itself. */
export const MAGIC_KEYS = ['__proto__', 'constructor', 'toString', 'valueOf', 'toJSON', 'length', 'then'];

/** Any code units, lone surrogates and control characters among them. */
export const anyText = fc.string({
  unit: fc.oneof(fc.nat(127), fc.nat(0xffff)).map((code) => String.fromCharCode(code)),
});

/** Text made of a grammar's own pieces, which gets far deeper into a parser than random characters do. */
export const madeOf = (pieces, maxLength = 20) =>
  fc
    .array(fc.oneof({ arbitrary: fc.constantFrom(...pieces), weight: 12 }, anyText), {
      maxLength,
      size: 'max',
    })
    .map((parts) => parts.join(''));

/** A value as `JSON.parse` gives it. */
export const anyJson = fc
  .oneof(
    fc.jsonValue({ maxDepth: 2 }),
    anyText,
    fc.dictionary(fc.constantFrom(...MAGIC_KEYS), fc.jsonValue({ maxDepth: 1 }), { maxKeys: 3 }),
  )
  .map((value) => JSON.parse(JSON.stringify(value)));

function pathsIn(value, path = []) {
  const children = typeof value === 'object' && value ? Object.entries(value) : [];
  return [path, ...children.flatMap(([key, child]) => pathsIn(child, [...path, key]))];
}

/** One of `samples`, as JSON, with one part of it replaced or removed. */
export const damaged = (samples) =>
  fc
    .tuple(
      fc.constantFrom(
        ...samples.flatMap((sample) =>
          pathsIn([sample])
            .slice(1)
            .map((path) => [sample, path]),
        ),
      ),
      fc.option(anyJson, { nil: undefined }),
    )
    .map(([[sample, path], replacement]) => {
      const root = structuredClone([sample]);
      path.slice(0, -1).reduce((parent, key) => parent[key], root)[path.at(-1)] = replacement;
      return JSON.stringify(root[0] ?? null);
    });

/** Runs a parser, which may refuse only with an error that is meant to be read. */
export function orRefusal(parse) {
  try {
    return { value: parse() };
  } catch (error) {
    if (error.name !== 'ApiError' && error.name !== 'UserError') throw error;
    return { refusal: error.message };
  }
}
