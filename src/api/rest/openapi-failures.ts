import { CONFLICT_REASONS } from '../../platform/conflict-reasons.ts';
import { STATUS_OF_CODE } from '../../platform/errors.ts';
import { mapValues } from '../../platform/values/objects.ts';
import type { Endpoint } from './endpoint.ts';
import { asJson, objectSchema, schemaRef } from './json-schema.ts';

export const FAILURE = objectSchema({
  success: { const: false },
  error: objectSchema(
    {
      code: { type: 'string', enum: Object.keys(STATUS_OF_CODE) },
      reason: {
        type: 'string',
        description: 'Why a `conflict` was refused. A later release may add reasons.',
        enum: Object.keys(CONFLICT_REASONS),
      },
      message: { type: 'string' },
      details: {
        type: 'array',
        description: 'Every mistake in the fields of a body. `message` is that of the first.',
        items: objectSchema({ path: { type: 'string' }, message: { type: 'string' } }),
      },
    },
    ['code', 'message'],
  ),
});

interface Failure {
  status: number | 'default';
  description: string;
  appliesTo?(endpoint: Endpoint): unknown;
}

const FAILURES: Record<string, Failure> = {
  Invalid: { status: 400, description: 'The request is not valid.' },
  Unauthorized: { status: 401, description: 'The key or token is missing or wrong.' },
  Forbidden: { status: 403, description: "The caller's role may not do this." },
  NotFound: {
    status: 404,
    description: 'Something that the request names does not exist.',
    appliesTo: ({ route, binding }) => binding.path.length > 0 || route.method !== 'GET',
  },
  Conflict: {
    status: 409,
    description: 'The change does not fit what is stored.',
    appliesTo: ({ route }) => route.method !== 'GET',
  },
  Unavailable: { status: 503, description: 'Try again after `Retry-After`. A write may have committed.' },
  OtherFailure: { status: 'default', description: 'Any other failure.' },
};

export const FAILURE_RESPONSES = mapValues(FAILURES, ({ description }) => ({
  description,
  content: asJson(schemaRef('Failure')),
}));

export function failuresOf(endpoint: Endpoint): Record<string, object> {
  const applying = Object.entries(FAILURES).filter(([, { appliesTo }]) => !appliesTo || appliesTo(endpoint));
  return Object.fromEntries(applying.map(([name, { status }]) => [status, { $ref: `#/components/responses/${name}` }]));
}
