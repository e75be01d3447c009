import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import { bundled } from '../../../base/bundle.ts';
import { UserError } from '../../../base/errors.ts';
import type { Download } from './download.ts';

export interface Readable {
  title: string;
  text: string;
  links: { url: string; text: string }[];
}

const PARSE_MS = 30_000;
const PARSE_HEAP_MB = 512;

/** The text that a person would read in a download. */
export async function readable(page: Download, signal: AbortSignal): Promise<Readable> {
  const type = page.headers['content-type']?.split(';')[0]?.trim().toLowerCase() || 'text/html';
  if (!/^text\/|[/+](json|xml)$/.test(type))
    throw new UserError(`${page.url} is ${type}, which is not text.`);
  const text = decode(page);
  if (!type.includes('html')) return { title: '', text, links: [] };
  const worker = new Worker(bundled('readable-worker.js'), {
    workerData: { html: text, url: page.url.href },
    resourceLimits: { maxOldGenerationSizeMb: PARSE_HEAP_MB },
  });
  try {
    const [result] = await once(worker, 'message', {
      signal: AbortSignal.any([signal, AbortSignal.timeout(PARSE_MS)]),
    });
    return result;
  } catch {
    throw new UserError(`${page.url} is too large or too deeply nested to be read.`);
  } finally {
    await worker.terminate();
  }
}

/** As a browser does: by the byte-order mark, then the header, then the page's own declaration. */
function decode({ body, headers }: Download): string {
  const mark = { fffe: 'utf-16le', feff: 'utf-16be', efbb: 'utf-8' }[body.toString('hex', 0, 2)];
  const declared = `${headers['content-type']} ${body.toString('latin1', 0, 1024)}`.match(
    /charset=["']?([\w-]+)/i,
  );
  try {
    return new TextDecoder(mark ?? declared?.[1]).decode(body);
  } catch {
    return body.toString();
  }
}
