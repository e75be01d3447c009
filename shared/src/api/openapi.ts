import { z } from 'zod';
import { errorBody } from '../contract/common.ts';
import type { Route } from '../contract/route.ts';
import { markOf, wireSchema } from '../sealing/mark.ts';
import { VERSION } from '../version.ts';
import { routeEntries } from './routes.ts';

/** The route table as OpenAPI 3.1: in plaintext for the gateway, in ciphertext for the control plane. */
export function openApiDocument(server: 'gateway' | 'control plane'): Record<string, unknown> {
  const form = server === 'gateway' ? (schema: z.ZodType) => schema : wireSchema;
  const paths: Record<string, Record<string, unknown>> = {};
  for (const [name, route] of routeEntries) {
    if (server === 'gateway' ? route.direct : route.servedBy === 'gateway') continue;
    const path = route.path.replace(/:(\w+)/g, '{$1}');
    paths[path] = { ...paths[path], [route.method.toLowerCase()]: operation(name, route, form) };
  }
  return {
    openapi: '3.1.0',
    info: { title: `Company Agents ${server}`, version: VERSION },
    security: [{ bearer: [] }],
    paths,
    components: {
      securitySchemes: { bearer: { type: 'http', scheme: 'bearer' } },
      schemas: { Error: jsonSchema(errorBody, 'output') },
    },
  };
}

function operation(name: string, route: Route, form: (schema: z.ZodType) => z.ZodType) {
  const inPath = [...route.path.matchAll(/:(\w+)/g)].map(([, param]) => ({
    name: param,
    in: 'path',
    required: true,
    schema: { type: 'string' },
  }));
  const inQuery = Object.entries<z.ZodType>(route.query?.shape ?? {}).map(([param, schema]) => ({
    name: param,
    in: 'query',
    required: !schema.safeParse(undefined).success,
    schema: jsonSchema(schema, 'output'),
  }));
  const content = (schema: unknown, type = 'application/json') => ({ [type]: { schema } });
  const body = route.body ? jsonSchema(form(route.body), 'input') : route.consumes && {};
  return {
    operationId: name,
    summary: route.summary,
    tags: [name.split('.')[0]],
    'x-access': route.access,
    'x-agents': route.agents ?? false,
    parameters: [...inPath, ...inQuery],
    requestBody: body && { required: true, content: content(body, route.consumes) },
    responses: {
      [route.status ?? 200]: {
        description: 'Success',
        content: content(jsonSchema(form(route.response), 'output'), route.produces),
      },
      default: { description: 'A refusal', content: content({ $ref: '#/components/schemas/Error' }) },
    },
  };
}

function jsonSchema(schema: z.ZodType, io: 'input' | 'output') {
  const { $schema: _, ...result } = z.toJSONSchema(schema, {
    io,
    unrepresentable: 'any',
    override({ zodSchema, jsonSchema }) {
      if (markOf(zodSchema as unknown as z.ZodType)) jsonSchema['x-sealed'] = true;
      // A generated id is a new one each time, not a default.
      if (jsonSchema.format === 'uuid') delete jsonSchema.default;
    },
  });
  return result;
}
