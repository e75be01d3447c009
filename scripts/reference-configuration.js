import { configFile } from '../runner/src/config/schema.ts';

const optionsOf = (node) => node.anyOf ?? node.oneOf ?? [];

function kindOf(node) {
  if (node.const !== undefined || node.enum)
    return (node.enum ?? [node.const]).map((value) => `\`${value}\``).join(' or ');
  if (optionsOf(node).length) return [...new Set(optionsOf(node).map(kindOf))].join(' or ');
  return node.type === 'array' ? `list of ${kindOf(node.items ?? {})}` : (node.type ?? 'any');
}

/** One key of a JSON Schema, as an item of a list. */
export function keyLine(name, node, note = '') {
  const fallback = node.default === undefined ? '' : `, by default \`${JSON.stringify(node.default)}\``;
  return `- \`${name}\` (${kindOf(node)}${fallback}${note})${node.description ? `: ${node.description}` : ''}`;
}

/** The keys inside a node. Where it has several forms, each gets a list of its own. */
function linesBelow(node, path) {
  const keys = Object.entries(node.properties ?? {}).flatMap(([key, inner]) => {
    const below = linesBelow(inner, `${path}.${key}`);
    return below.length ? below : keyLine(`${path}.${key}`, inner);
  });
  const entries =
    typeof node.additionalProperties === 'object'
      ? linesBelow(node.additionalProperties, `${path}.NAME`)
      : [];
  const forms = optionsOf(node)
    .filter((form) => form.properties?.type)
    .flatMap(({ properties: { type, ...properties } }) => [
      `\nWith \`"type": "${type.const}"\`:\n`,
      ...linesBelow({ properties }, path),
    ]);
  return [...keys, ...entries, ...forms];
}

/** The paragraphs of the page on `config.json`. */
export function configurationSections() {
  const { properties } = configFile.toJSONSchema({ io: 'input', unrepresentable: 'any' });
  const keys = Object.entries(properties).map(([key, node]) => ({ key, node, below: linesBelow(node, key) }));
  return [
    'These are all the keys of [`config.json`](../configuration.md).',
    keys.flatMap(({ key, node, below }) => (below.length ? [] : keyLine(key, node))).join('\n'),
    ...keys.flatMap(({ key, node, below }) =>
      below.length ? [`## ${key}`, node.description, below.join('\n').trim()] : [],
    ),
  ];
}
