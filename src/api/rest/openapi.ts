import { getOperationAST, isNonNullType } from 'graphql';
import { STATUS_OF_CODE } from '../../platform/errors.ts';
import { mayDo, ROLES } from '../../platform/requests/roles.ts';
import { VERSION } from '../../platform/runtime/version.ts';
import { groupBy } from '../../platform/values/objects.ts';
import type { Endpoint } from './endpoint.ts';
import { dataSchema, fieldsSchema, inputSchema, type JsonSchema, objectSchema } from './json-schema.ts';

const FAILURE = objectSchema({
  success: { const: false },
  error: objectSchema({ code: { type: 'string', enum: Object.keys(STATUS_OF_CODE) }, message: { type: 'string' } }),
});

const SECURITY_SCHEMES = {
  apiKey: { type: 'apiKey', in: 'header', name: 'X-Internal-API-Key' },
  token: { type: 'http', scheme: 'bearer', bearerFormat: 'JWT' },
};

const FLAGS = {
  dryRun: 'If true, nothing is written, and `data` is what the change would do.',
  paged: 'If true, `data` is one page, by `limit` and `after`.',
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
    },
    security: [{ apiKey: [] }, { token: [] }],
    paths: Object.fromEntries(paths),
    components: { schemas, securitySchemes: SECURITY_SCHEMES },
  };
}

function describe({ route, operation, binding, variant }: Endpoint, schemas: Record<string, JsonSchema>): object {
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
    const [data = {}, ...others] = group.map((answer) => dataSchema(answer.route, answer.operation.shape));
    const schema = objectSchema({
      success: { const: true },
      data: others.length > 0 ? { anyOf: [data, ...others] } : data,
    });
    return [status, { description: 'Success.', content: asJson(schema) }];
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
      default: { description: 'Failure.', content: asJson({ $ref: '#/components/schemas/Failure' }) },
    },
  };
}

function asJson(schema: JsonSchema): object {
  return { 'application/json': { schema } };
}
