// Cloudflare bills for each row and index entry that is written, and a company's storage is limited. So small
// records that are written together share a row, as compressed JSON.
import { deflateRawSync, inflateRawSync } from 'node:zlib';
import { customType } from 'drizzle-orm/sqlite-core';

const FORMAT = 1;

export const packed = customType<{ data: ArrayBuffer }>({ dataType: () => 'blob' });

export function pack(value: unknown): ArrayBuffer {
  // A small window, since setting up the default one takes longer than compressing a row.
  const bytes = deflateRawSync(JSON.stringify([FORMAT, value]), {
    windowBits: 11,
    memLevel: 4,
    chunkSize: 1024,
  });
  return new Uint8Array(bytes).buffer;
}

export function unpack<Value>(bytes: ArrayBuffer): Value {
  const [format, value] = JSON.parse(inflateRawSync(new Uint8Array(bytes), { chunkSize: 2048 }).toString());
  if (format !== FORMAT)
    throw new Error(`A row is packed in format ${format}, which this release cannot read.`);
  return value;
}
