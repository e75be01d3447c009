import { holdsMark, isWrapper, markOf, wireSchema } from '../../shared/src/sealing/mark.ts';

/** The control plane opens nothing, so one well-formed value stands for all ciphertext. */
export const SEALED = `ca1.1.${'x'.repeat(40)}`;

/** Where the model needs to read a sealed value again, the value is written into a ciphertext of the same form. */
export const seal = (value) => SEALED + Buffer.from(JSON.stringify(value)).toString('base64url');

export const open = (text) =>
  text?.startsWith?.(SEALED) && text !== SEALED
    ? JSON.parse(Buffer.from(text.slice(SEALED.length), 'base64url').toString())
    : undefined;

/**
 * A body as the Worker would hand it on. A move states only the clear fields, and the sealed ones that
 * are required are filled in. A malformed body is a mistake in the move, so it throws and is no refusal.
 */
export const toWire = (schema, body) => wireSchema(schema).parse(fillSealed(schema, body));

function fillSealed(schema, value) {
  if (!holdsMark(schema)) return value;
  if (markOf(schema)) return value?.startsWith?.(SEALED) ? value : SEALED;
  const { type, innerType, element, discriminator, options } = schema.def;
  if (type === 'optional' && value === undefined) return undefined;
  if (type === 'nullable' && !value) return null;
  if (isWrapper(schema)) return fillSealed(innerType, value);
  if (type === 'array') return (value ?? []).map((item) => fillSealed(element, item));
  if (type === 'union') {
    const fits = ({ shape }) => shape[discriminator].safeParse(value[discriminator]).success;
    return fillSealed(options.find(fits), value);
  }
  const filled = { ...value };
  for (const [key, part] of Object.entries(schema.shape)) {
    const field = fillSealed(part, filled[key]);
    if (field !== undefined) filled[key] = field;
  }
  return filled;
}
