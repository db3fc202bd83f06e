import {
  type GraphQLInputType,
  type GraphQLLeafType,
  getNullableType,
  isEnumType,
  isLeafType,
  isListType,
  isNonNullType,
} from 'graphql';
import { isRecord, mapValues } from '../../platform/values/objects.ts';
import type { Variable } from './operation.ts';
import { pagingOf } from './paging.ts';
import type { Route } from './route.ts';
import type { Shape } from './shape.ts';
import { SPELLINGS } from './spellings.ts';

export interface JsonSchema {
  type?: string | string[];
  enum?: unknown[];
  [keyword: string]: unknown;
}

const SCALARS: Record<string, JsonSchema> = {
  ID: { type: 'string' },
  String: { type: 'string' },
  Boolean: { type: 'boolean' },
  Int: { type: 'integer', format: 'int32' },
  SafeInt: { type: 'integer', format: 'int64' },
  Decimal: { type: 'number' },
  UUID: { type: 'string', format: 'uuid' },
  DateTime: { type: 'string', format: 'date-time' },
  EffectiveTime: { type: 'string', examples: ['now', 'period_end', '2030-02-01T00:00:00Z'] },
  JSON: {},
  JSONObject: { type: 'object' },
};

export function objectSchema(properties: Record<string, JsonSchema>, required = Object.keys(properties)): JsonSchema {
  return { type: 'object', properties, required };
}

export function schemaRef(name: string): JsonSchema {
  return { $ref: `#/components/schemas/${name}` };
}

export function asJson(schema: JsonSchema): object {
  return { 'application/json': { schema } };
}

/** `components` gains each input type that the schema refers to. */
export function inputSchema(type: GraphQLInputType, components: Record<string, JsonSchema>): JsonSchema {
  const bare = getNullableType(type);
  if (isLeafType(bare)) return leafSchema(bare);
  if (isListType(bare)) return { type: 'array', items: inputSchema(bare.ofType, components) };
  const aliases = Object.entries(SPELLINGS[bare.name]?.aliases ?? {}).map(
    ([alias, name]) => ` \`${alias}\` is read as \`${name}\`.`,
  );
  components[bare.name] ??= {
    ...fieldsSchema(Object.values(bare.getFields()), components),
    description: `${bare.description}${aliases.join('')}`,
  };
  return schemaRef(bare.name);
}

export function fieldsSchema(
  fields: (Variable & { description?: string | null })[],
  components: Record<string, JsonSchema>,
): JsonSchema {
  const properties = fields.map(({ name, type, description }) => {
    const schema = inputSchema(type, components);
    return [name, { ...(isNonNullType(type) ? schema : orNull(schema)), description: description ?? undefined }];
  });
  const required = fields.filter(({ type }) => isNonNullType(type)).map(({ name }) => name);
  return objectSchema(Object.fromEntries(properties), required);
}

/** Stands in for a value, and knows its schema wherever a mapping moves it. */
class Placeholder {
  readonly schema: JsonSchema;

  constructor(schema: JsonSchema) {
    this.schema = schema;
  }
}

/** The schema of a route's `data`, found by running its mapping on a sample of the operation's result. */
export function dataSchema(route: Route, shape: Shape): JsonSchema {
  const nullables = new WeakSet<object>();

  function sampleOf(part: Shape): object {
    const sample =
      part.kind === 'leaf'
        ? new Placeholder({ ...leafSchema(part.type), description: part.description ?? undefined })
        : part.kind === 'list'
          ? [sampleOf(part.item)]
          : mapValues(part.fields, sampleOf);
    if (part.nullable) nullables.add(sample);
    if (part.nullable && Array.isArray(sample)) {
      // A list that a mapping makes from this one may be null too.
      const map = (convert: (item: object) => unknown) => {
        const mapped = [...sample].map(convert);
        nullables.add(mapped);
        return mapped;
      };
      Object.defineProperty(sample, 'map', { value: map });
    }
    return sample;
  }

  function schemaOf(
    value: unknown,
    nullable = typeof value === 'object' && value !== null && nullables.has(value),
  ): JsonSchema {
    if (nullable) return orNull(schemaOf(value, false));
    if (value instanceof Placeholder) return value.schema;
    if (Array.isArray(value)) return { type: 'array', items: schemaOf(value[0]) };
    if (isRecord(value)) return objectSchema(mapValues(value, (field) => schemaOf(field)));
    return { type: typeof value === 'number' ? 'integer' : typeof value };
  }

  return schemaOf(route.data(sampleOf(shape), pagingOf({})), route.nullable ?? false);
}

function leafSchema(type: GraphQLLeafType): JsonSchema {
  return isEnumType(type)
    ? { type: 'string', enum: type.getValues().map(({ value }) => value) }
    : { ...SCALARS[type.name] };
}

function orNull(schema: JsonSchema): JsonSchema {
  if (typeof schema.type !== 'string') return { anyOf: [schema, { type: 'null' }] };
  return { ...schema, type: [schema.type, 'null'], enum: schema.enum && [...schema.enum, null] };
}
