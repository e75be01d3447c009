/** The fields that differ from the record's. Sending the rest would audit, and act on, changes that nobody made. */
export function changesTo<Fields extends object>(record: object, fields: Fields): Partial<Fields> {
  const before = record as Record<string, unknown>;
  const changed = Object.entries(fields).filter(
    ([key, value]) => JSON.stringify(value) !== JSON.stringify(before[key]),
  );
  return Object.fromEntries(changed) as Partial<Fields>;
}
