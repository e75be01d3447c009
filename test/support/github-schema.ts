// GitHub's own description of its API, which the loopback GitHub holds both sides to.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import Ajv from 'ajv';
import { install } from '../runtimes/install.js';

const FILE = join(install('github-openapi'), '../@octokit/openapi/generated/api.github.com.json');
const description = JSON.parse(readFileSync(FILE, 'utf8'));
const ajv = new Ajv({
  strict: false,
  validateSchema: false,
  formats: { 'date-time': /^\d{4}-.*Z$/, uri: URL.canParse },
  logger: false,
});
const SAMPLES = {
  'date-time': '2026-01-01T00:00:00Z',
  uri: 'https://example.com/',
  string: 'text',
  integer: 1,
  number: 1,
  boolean: false,
  array: [],
};

const resolve = (node) =>
  node.$ref
    ? resolve(
        node.$ref
          .split('/')
          .slice(1)
          .reduce((at, key) => at[key], description),
      )
    : node;

/** OpenAPI 3.0 says `nullable` where JSON Schema has a type for null. */
function asJsonSchema(node) {
  if (Array.isArray(node)) return node.map(asJsonSchema);
  if (typeof node !== 'object' || !node) return node;
  const { nullable, example: _, ...rest } = resolve(node);
  const schema = Object.fromEntries(Object.entries(rest).map(([key, value]) => [key, asJsonSchema(value)]));
  return nullable === true ? { anyOf: [{ type: 'null' }, schema] } : schema;
}

const validators = new Map();

function check(schema, value, what) {
  if (!validators.has(schema)) validators.set(schema, ajv.compile(asJsonSchema(schema)));
  const validate = validators.get(schema);
  if (!validate(value)) throw new Error(`${what}: ${ajv.errorsText(validate.errors)}`);
}

/** A value with the required fields that a test does not care about filled in. */
function filled(node, value) {
  const schema = resolve(node);
  if (value === null || (value === undefined && schema.nullable)) return null;
  const options = schema.anyOf ?? schema.oneOf;
  if (options) return filled(options[0], value);
  if (Array.isArray(value)) return value.map((item) => filled(schema.items, item));
  if (schema.type !== 'object')
    return value ?? schema.enum?.[0] ?? SAMPLES[schema.format] ?? SAMPLES[schema.type];
  const keys = new Set([...(schema.required ?? []), ...Object.keys(value ?? {})]);
  return Object.fromEntries(
    [...keys].map((key) => {
      if (!schema.properties?.[key]) throw new Error(`${schema.title} has no field ${key}.`);
      return [key, filled(schema.properties[key], value?.[key])];
    }),
  );
}

/** An operation, such as `GET /repos/{owner}/{repo}`. Its methods throw at whatever the description does not allow. */
export function operation(route) {
  const [method, path] = route.split(' ');
  const { parameters, requestBody, responses } = description.paths[path][method.toLowerCase()];
  return {
    checkRequest(params, query, body) {
      for (const [place, given] of Object.entries({ path: params, query })) {
        for (const [name, text] of Object.entries(given)) {
          const { schema } =
            parameters.map(resolve).find((each) => each.name === name && each.in === place) ?? {};
          if (!schema) throw new Error(`${route} has no ${place} parameter ${name}.`);
          check(schema, schema.type === 'integer' ? Number(text) : text, `${route} ${name}`);
        }
      }
      const schema = requestBody?.content['application/json'].schema;
      const unknown = Object.keys(body ?? {}).find((key) => !schema?.properties[key]);
      if (unknown) throw new Error(`${route} has no field ${unknown}.`);
      if (schema) check(schema, body, `The request to ${route}`);
    },
    answer(status, value) {
      if (!responses[status]) throw new Error(`${route} does not answer ${status}.`);
      const schema = resolve(responses[status]).content?.['application/json'].schema;
      if (!schema) return undefined;
      const whole = filled(schema, value);
      check(schema, whole, `The answer to ${route}`);
      return whole;
    },
  };
}
