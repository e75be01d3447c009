/** Each field as a path, and each value of an enumeration as `path=value`. */
export function fieldsOf(schema, io) {
  const walk = (node, path) => [
    ...(node.enum ?? []).map((value) => `${path}=${value}`),
    ...[node.anyOf, node.oneOf, node.allOf]
      .flatMap((options) => options ?? [])
      .flatMap((option) => walk(option, path)),
    ...(node.items ? walk(node.items, path) : []),
    ...Object.entries(node.properties ?? {}).flatMap(([key, inner]) => [
      `${path}.${key}`,
      ...walk(inner, `${path}.${key}`),
    ]),
  ];
  return schema ? walk(schema.toJSONSchema({ io, unrepresentable: 'any' }), '') : [];
}
