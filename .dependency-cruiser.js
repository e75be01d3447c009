// The import rules. docs/architecture.md says what each layer is for.

const RUNNER =
  'base config host vault link forge workspace adapters run packages equipment daemon gateway cli'.split(' ');
const COMPANY = 'kernel store policy changes flows api object'.split(' ');
const TEST = '\\.test\\.ts$';

const forbid = (name, comment, from, to) => ({ name, comment, severity: 'error', from, to });

/** A layer imports only itself and the layers before it, and no file sits outside the layers. */
function layered(root, layers) {
  const within = (names) => `^${root}/(${names.join('|')})/`;
  return [
    ...layers.map((layer, index) =>
      forbid(
        'layer-order',
        `The order is: ${layers.join(', ')}.`,
        { path: within([layer]) },
        { path: `^${root}/`, pathNot: within(layers.slice(0, index + 1)) },
      ),
    ),
    forbid('outside-the-layers', 'Put it in a layer.', { path: `^${root}/`, pathNot: within(layers) }, {}),
  ];
}

export default {
  forbidden: [
    forbid('no-circle', 'No files import each other, not even for types.', {}, { circular: true }),
    {
      ...forbid('no-folder-circle', 'No folders import each other.', {}, { circular: true }),
      scope: 'folder',
    },
    ...layered('runner/src', RUNNER),
    ...layered('control-plane/src/company', COMPANY),
    forbid(
      'packages-apart',
      'The control plane and the runner import `shared`, and never each other.',
      { path: '^(shared|control-plane|runner)/' },
      { path: '^(shared|control-plane|runner)/', pathNot: '^(shared|$1)/' },
    ),
    forbid(
      'no-io',
      'Of Node, `shared` and the control plane use only buffer, crypto and zlib.',
      { path: '^(shared|control-plane)/' },
      { dependencyTypes: ['core'], pathNot: '^(node:)?(buffer|crypto|zlib)$' },
    ),
    forbid(
      'spawn-in-host',
      'Only `host/` starts processes.',
      { path: '^runner/src/', pathNot: '^runner/src/host/' },
      { path: '^(node:)?child_process$|/node_modules/(execa|miniflare)/' },
    ),
    forbid(
      'one-outgoing-client',
      'Requests go through `base/outgoing.ts`, which follows the proxy variables.',
      { path: '^runner/src/', pathNot: '^runner/src/base/outgoing\\.ts$' },
      { path: '^(node:)?(https|http2)$|/node_modules/undici/' },
    ),
    forbid(
      'machine-in-daemon-and-gateway',
      'Hand a function the values that it uses.',
      { pathNot: '^runner/src/(daemon|gateway)/' },
      { path: '^runner/src/daemon/machine\\.ts$' },
    ),
    forbid(
      'equipment-uses-interfaces',
      'Equipment sees a run through `RunSetup` and `RunHandle`.',
      { path: '^runner/src/equipment/' },
      { path: '^runner/src/run/run\\.ts$' },
    ),
    forbid('no-tests-in-source', 'Source does not import from `test/`.', {}, { path: '^test/' }),
  ],
  options: {
    parser: 'tsc',
    tsPreCompilationDeps: true,
    exclude: TEST,
    doNotFollow: 'node_modules',
    enhancedResolveOptions: { exportsFields: ['exports'], conditionNames: ['import', 'default'] },
  },
};
