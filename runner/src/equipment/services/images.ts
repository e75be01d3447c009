import { LIMITS } from '@company-agents/shared/limits';
import { parse, parseJson } from '@company-agents/shared/parse';
import { z } from 'zod';
import { UserError } from '../../base/errors.ts';
import type { Settings } from '../../config/services.ts';
import { defineTool } from '../../run/tool.ts';
import { writeInside } from '../../workspace/files.ts';
import type { ServiceAccess } from './access.ts';
import { RunService } from './service.ts';
import { download } from './web/download.ts';

const ANSWER_BYTES = 2 * 1024 * 1024;
/** The most that Openverse gives a caller without a key. */
const MOST_RESULTS = 20;
const EXTENSIONS = new Map([
  ['image/jpeg', 'jpg'],
  ['image/jpg', 'jpg'],
  ['image/png', 'png'],
  ['image/gif', 'gif'],
  ['image/webp', 'webp'],
  ['image/avif', 'avif'],
  ['image/tiff', 'tiff'],
  ['image/svg+xml', 'svg'],
]);

const words = z.string().nullish().default(null);
const pixels = z.number().nullish().default(null);

/** An image as the Openverse API describes it. */
const image = z
  .object({
    id: z.string(),
    url: z.string(),
    license: z.string(),
    license_version: words,
    license_url: words,
    title: words,
    creator: words,
    creator_url: words,
    foreign_landing_url: words,
    attribution: words,
    width: pixels,
    height: pixels,
  })
  .transform(({ license_version, license_url, creator_url, foreign_landing_url, ...rest }) => ({
    ...rest,
    licenseVersion: license_version,
    licenseUrl: license_url,
    creatorUrl: creator_url,
    sourceUrl: foreign_landing_url,
    attribution:
      rest.attribution ||
      `"${rest.title ?? 'Untitled'}" by ${rest.creator ?? 'an unknown creator'}, under ${license_url ?? rest.license}`,
  }));

export function equipImages(access: ServiceAccess, settings: Settings['images']): void {
  const { run } = access;
  const service = new RunService(access, 'images', settings);
  const { allowPrivate, apiUrl } = settings;

  async function fetchOk(url: string | URL, mostBytes: number) {
    const { bill, signal } = service;
    const answer = await bill.download(mostBytes, (count) =>
      download(url, { allowPrivate, mostBytes, signal, count }),
    );
    const advice = answer.status === 429 ? ' That is its rate limit: wait before asking again.' : '';
    if (answer.status !== 200) throw new UserError(`${answer.url.host} answered ${answer.status}.${advice}`);
    return answer;
  }

  async function ask<S extends z.ZodType>(schema: S, path: string, query: Record<string, string> = {}) {
    const url = new URL(path, apiUrl.replace(/\/?$/, '/'));
    url.search = String(new URLSearchParams({ ...query, format: 'json' }));
    const what = `answer from ${url.host}`;
    return parse(schema, parseJson((await fetchOk(url, ANSWER_BYTES)).body.toString(), what), what);
  }

  service.offer(
    defineTool({
      name: 'image_search',
      description: 'Search Openverse for openly licensed images.',
      input: z.strictObject({
        query: z.string().trim().min(1).max(200),
        limit: z.int().min(1).max(MOST_RESULTS).default(5),
        anyLicense: z
          .boolean()
          .default(false)
          .describe('Include images that may not be changed or used commercially'),
      }),
      async run(_, { query, limit, anyLicense }) {
        const licences = anyLicense ? undefined : { license_type: 'commercial,modification' };
        return ask(z.object({ results: z.array(image) }), 'images/', {
          q: query,
          page_size: String(limit),
          ...licences,
        });
      },
    }),
    defineTool({
      name: 'image_save',
      description:
        'Save an image from image_search in your workspace, with its credit beside it. Show the attribution wherever you use the image.',
      input: z.strictObject({
        id: z.guid(),
        path: z.string().min(1).max(500).optional().describe('The file; by default, in images/'),
      }),
      async run(_, { id, path }) {
        const credit = await ask(image, `images/${id}/`);
        const { headers, body } = await fetchOk(credit.url, LIMITS.imageBytes);
        const extension = EXTENSIONS.get(headers['content-type']?.split(';')[0]?.trim().toLowerCase() ?? '');
        if (!extension) throw new UserError(`${credit.url} is not an image.`);
        const file = path ?? `images/${id}.${extension}`;
        const creditPath = `${file}.credit.json`;
        run.checkLease();
        // The credit is written first, so that no image exists without it.
        writeInside(
          run.workspace.path,
          creditPath,
          `${JSON.stringify({ version: 1, ...credit }, null, 2)}\n`,
        );
        writeInside(run.workspace.path, file, body);
        return { path: file, creditPath, attribution: credit.attribution };
      },
    }),
  );
}
