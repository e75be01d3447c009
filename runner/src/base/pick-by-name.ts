import { didYouMean, recordsNamed } from '@company-agents/shared/input/names';
import { UserError } from './errors.ts';

interface Named {
  id: string;
  name: string;
  slug?: string;
}

/** Resolves a typed name locally, for records that the control plane cannot look up by name. */
export function pickByName<Item extends Named>(items: Item[], ref: string, noun: string): Item {
  const named = recordsNamed(items, ref);
  const [match, other] = named.length
    ? named
    : items.filter(({ id }) => ref.length >= 4 && id.startsWith(ref.toLowerCase()));
  if (match && other)
    throw new UserError(`"${ref}" names more than one ${noun}. Use an id: ${match.id}, ${other.id}`);
  if (match) return match;
  const known = items.map(({ name, slug }) => slug ?? name);
  throw new UserError(
    `There is no ${noun} "${ref}".${didYouMean(ref, known)}${known.length ? ` There are: ${known.slice(0, 20).join(', ')}` : ''}`,
  );
}
