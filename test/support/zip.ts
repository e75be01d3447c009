import { crc32, deflateRawSync } from 'node:zlib';

/** A zip of `[name, content, { size, mode }]` entries. A name may be bytes, and `size` may lie. */
export function zipOf(entries) {
  const [parts, directory] = [[], []];
  let offset = 0;
  for (const [name, content, { size, mode = 0 } = {}] of entries) {
    const [nameBytes, bytes] = [Buffer.from(name), Buffer.from(content)];
    const packed = deflateRawSync(bytes);
    const about = [
      [2, 20],
      [2, 0],
      [2, 8],
      [4, 0],
      [4, crc32(bytes)],
      [4, packed.length],
      [4, size ?? bytes.length],
      [2, nameBytes.length],
      [2, 0],
    ];
    const local = Buffer.concat([numbers([[4, 0x04034b50], ...about]), nameBytes, packed]);
    directory.push(
      numbers([[4, 0x02014b50], [2, 20], ...about, [6, 0], [4, mode * 65_536], [4, offset]]),
      nameBytes,
    );
    parts.push(local);
    offset += local.length;
  }
  const listing = Buffer.concat(directory);
  const end = numbers([
    [4, 0x06054b50],
    [4, 0],
    [2, entries.length],
    [2, entries.length],
    [4, listing.length],
    [4, offset],
    [2, 0],
  ]);
  return Buffer.concat([...parts, listing, end]);
}

function numbers(fields) {
  return Buffer.concat(
    fields.map(([bytes, value]) => {
      const field = Buffer.alloc(bytes);
      field.writeUIntLE(value, 0, bytes);
      return field;
    }),
  );
}
