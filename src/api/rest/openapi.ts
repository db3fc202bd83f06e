import { isDeepStrictEqual } from 'node:util';
import { getOperationAST, isNonNullType } from 'graphql';
import { mayDo, ROLES } from '../../platform/requests/roles.ts';
import { VERSION } from '../../platform/runtime/version.ts';
import { groupBy } from '../../platform/values/objects.ts';
import type { Endpoint } from './endpoint.ts';
import {
  asJson,
  dataSchema,
  fieldsSchema,
  inputSchema,
  type JsonSchema,
  objectSchema,
  schemaRef,
} from './json-schema.ts';
import { FAILURE, FAILURE_RESPONSES, failuresOf } from './openapi-failures.ts';

const SECURITY_SCHEMES = {
  apiKey: { type: 'apiKey', in: 'header', name: 'X-Internal-API-Key' },
  token: { type: 'http', scheme: 'bearer', bearerFormat: 'JWT' },
};

const FLAGS = {
  dryRun: 'If true, nothing is written, and `data` is what the change would do.',
  paged: 'If true, `data` is one page, by `limit` and `after`.',
};

const CACHE_HEADERS = {
  ETag: { description: 'The version.', schema: { type: 'string' } },
  'X-Valid-Until': {
    description: "The company's next start or end, if it has one.",
    schema: { type: 'string', format: 'date-time' },
  },
  'X-Valid-For-Ms': {
    description: "How far that is away, by Core's clock. With no start or end, a day.",
    schema: { type: 'integer' },
  },
};

const IDEMPOTENCY_KEY = {
  name: 'Idempotency-Key',
  in: 'header',
  description: 'A retry with the same key gets the first response.',
  schema: { type: 'string' },
};

export function openApiDocument(endpoints: Endpoint[]): object {
  const schemas: Record<string, JsonSchema> = { Failure: FAILURE };
  const paths = [...groupBy(endpoints, ({ route }) => route.path)].map(([path, group]) => [
    path,
    Object.fromEntries(group.map((endpoint) => [endpoint.route.method.toLowerCase(), describe(endpoint, schemas)])),
  ]);
  return {
    openapi: '3.1.0',
    info: {
      title: 'Platform Core',
      version: VERSION,
      description: 'What does this company commercially own right now?',
      license: { name: 'MIT', identifier: 'MIT' },
    },
    servers: [{ url: '/', description: 'The Core that served this document.' }],
    security: [{ apiKey: [] }, { token: [] }],
    paths: Object.fromEntries(paths),
    components: { schemas, responses: FAILURE_RESPONSES, securitySchemes: SECURITY_SCHEMES },
  };
}

function describe(endpoint: Endpoint, schemas: Record<string, JsonSchema>): object {
  const { route, operation, binding, variant } = endpoint;
  const { permission } = operation;
  const name = getOperationAST(route.namedAfter ?? route.operation)?.name?.value;
  const body = binding.body
    ? inputSchema(binding.body, schemas)
    : binding.bodyFields.length > 0 && fieldsSchema(binding.bodyFields, schemas);
  const parameters = (['path', 'query'] as const).flatMap((place) =>
    (variant?.binding ?? binding)[place].map(({ name, type }) => ({
      name,
      in: place,
      required: isNonNullType(type),
      schema: inputSchema(type, schemas),
    })),
  );
  const answers = [{ route, operation }, ...(variant && variant.route.data !== route.data ? [variant] : [])];
  const successes = [...groupBy(answers, (answer) => answer.route.status ?? 200)].map(([status, group]) => {
    const [data = {}, ...others] = group.map((answer) => {
      const own = answer !== variant ? `${name}Result` : variant.flag === 'paged' ? `${name}Page` : 'CatalogImpact';
      return named(dataSchema(answer.route, answer.operation.shape), [own, `Admin${own}`], schemas);
    });
    const schema = objectSchema({
      success: { const: true },
      data: others.length > 0 ? { anyOf: [data, ...others] } : data,
    });
    return [status, { description: 'Success.', headers: route.etag && CACHE_HEADERS, content: asJson(schema) }];
  });
  return {
    operationId: route.path.startsWith('/internal') ? name : `Admin${name}`,
    summary: route.summary,
    description: `Roles: ${ROLES.filter((role) => !permission || mayDo(role, permission)).join(', ')}.`,
    parameters: [
      ...parameters,
      ...(variant
        ? [{ name: variant.flag, in: 'query', description: FLAGS[variant.flag], schema: { type: 'boolean' } }]
        : []),
      ...(route.method === 'POST' ? [IDEMPOTENCY_KEY] : []),
    ],
    requestBody: body ? { required: Boolean(binding.body), content: asJson(body) } : undefined,
    responses: {
      ...Object.fromEntries(successes),
      ...(route.etag && { 304: { description: 'If-None-Match holds the current ETag.' } }),
      ...failuresOf(endpoint),
    },
  };
}

/** An Admin route shares the schema of its twin, unless it answers in another shape. */
function named(schema: JsonSchema, names: string[], schemas: Record<string, JsonSchema>): JsonSchema {
  const name = names.find((candidate) => !(candidate in schemas) || isDeepStrictEqual(schemas[candidate], schema));
  if (!name) throw new Error(`two routes have the schema ${names.at(-1)}`);
  schemas[name] = schema;
  return schemaRef(name);
}
