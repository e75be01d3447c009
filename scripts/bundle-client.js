// Builds the CLI a second time, as one file without the runner's own code, for `bin/client.js` to run.
import { hash } from 'node:crypto';
import { writeFileSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { build } from 'esbuild';
import { namesAddedBy } from './program.js';

const TABLE = 'runner/src/cli/program.ts';

/** What only the whole program has. A command that can load any of it is not run from this bundle. */
const LEFT_OUT =
  /^runner\/src\/(adapters|config\/edit|daemon|gateway|vault|host\/(workerd|cloudflare)|equipment\/integrations|link\/(archives|backups)|cli\/commands\/(doctor-checks|init-apply|share-move|up-example))\b/;

/** These must be in this bundle, and start without the schema library, which would double their own time. */
const EVERYDAY = ['status', 'agent', 'project', 'task', 'run', 'inbox', 'approval', 'budget', 'cost'];

const leaveOut = {
  name: 'leave-out',
  setup({ onResolve }) {
    onResolve({ filter: /^\./ }, ({ path, importer, kind }) => {
      const file = relative('.', join(dirname(importer), path)).replaceAll('\\', '/');
      return kind === 'dynamic-import' && LEFT_OUT.test(file) ? { path: file, external: true } : undefined;
    });
  },
};

export async function bundleClient({ plugins, prelude, ...options }) {
  const {
    outputFiles,
    metafile: { inputs },
  } = await build({
    ...options,
    entryPoints: ['runner/src/cli/main.ts'],
    plugins: [...plugins, leaveOut],
    format: 'cjs',
    target: 'node20.18',
    supported: { 'dynamic-import': false },
    define: { 'import.meta.dirname': '__dirname' },
    banner: { js: `(function (require, __dirname) { 'use strict';\n${prelude}` },
    footer: { js: '})' },
    metafile: true,
    write: false,
  });
  // The file is read as Latin-1, which is quickest. esbuild leaves other characters in comments and patterns.
  const text = outputFiles[0].text.replace(
    /[^\0-\x7f]/g,
    (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
  const manifest = { id: hash('sha256', text).slice(0, 16), quick: [], whole: [] };
  for (const { path } of inputs[TABLE].imports.filter(({ kind }) => kind === 'dynamic-import')) {
    const names = await namesAddedBy(path);
    const needsMore = loadedBy(inputs, path, true).some(
      (file) => LEFT_OUT.test(file) && !loadedBy(inputs, path).includes(file),
    );
    manifest[needsMore ? 'whole' : 'quick'].push(...names);
    if (needsMore && EVERYDAY.includes(names[0]))
      throw new Error(`"${names[0]}" would need the whole program, and so a second start on Node 20.`);
    const schemas = loadedBy(inputs, path).find((file) =>
      inputs[file]?.imports.some(({ original }) => original === 'zod'),
    );
    if (schemas && EVERYDAY.includes(names[0]))
      throw new Error(
        `"${names[0]}" would load ${schemas} and its schemas at each start. Import that when it is needed.`,
      );
  }
  writeFileSync('dist/client.cjs', text);
  writeFileSync('dist/client.json', JSON.stringify(manifest));
}

/** Every file that one loads: always, or with `ever` in any case at all. */
function loadedBy(inputs, file, ever) {
  const reached = new Set([file]);
  for (const each of reached) {
    for (const { path, kind } of LEFT_OUT.test(each) && ever ? [] : (inputs[each]?.imports ?? []))
      if (ever || kind === 'import-statement') reached.add(path);
  }
  return [...reached];
}
