import { GraphQLError, GraphQLScalarType, Kind, type ValueNode } from 'graphql';
import { GraphQLJSON, GraphQLJSONObject, GraphQLSafeInt } from 'graphql-scalars';
import { invalid } from '../errors.ts';
import { inexactNumber, isExactNumber } from '../input/json.ts';
import { formatPath } from '../values/objects.ts';
import { parseInstant } from '../values/time.ts';
import { toUuid } from '../values/uuid.ts';

/** A scalar that is parsed from text on the way in, and is already canonical on the way out. */
function textScalar<Value>(
  name: string,
  description: string,
  parse: (text: string) => Value,
): GraphQLScalarType<Value> {
  return new GraphQLScalarType({
    name,
    description,
    parseValue: (value) => parse(typeof value === 'string' || typeof value === 'number' ? String(value) : ''),
    parseLiteral: (node) => parse('value' in node ? String(node.value) : ''),
  });
}

export const UUID = textScalar(
  'UUID',
  'Any 8-4-4-4-12 hex, read in either letter case and returned in lower case.',
  (text) => {
    const uuid = toUuid(text);
    if (!uuid) throw invalid('must be a UUID');
    return uuid;
  },
);

export const DateTime = textScalar(
  'DateTime',
  'An ISO 8601 time with any offset, or a bare date for midnight UTC. Returned in UTC: `2026-04-16T00:00:00Z`.',
  parseInstant,
);

export const EffectiveTime = textScalar(
  'EffectiveTime',
  'When an operation takes effect: `"now"`, `"period_end"` or a `DateTime`. A time that has passed means now.',
  (text) => {
    const word = text.trim().toLowerCase().replace('-', '_');
    if (word === 'now' || word === 'period_end') return word;
    if (!/^\d/.test(word)) throw invalid('must be now, period_end or an ISO 8601 time');
    return parseInstant(text);
  },
);

export const Decimal = textScalar(
  'Decimal',
  'An exact decimal amount, sent as a number or a string and returned as a number. One that would be rounded is refused.',
  (text) => {
    if (!/^-?\d+(\.\d+)?(e[+-]?\d+)?$/i.test(text.trim())) throw invalid('must be a decimal amount, such as 199.00');
    if (!isExactNumber(text)) throw invalid('has more digits than the limit of 15 that can be kept exactly');
    return Number(text);
  },
);

export const SafeInt = new GraphQLScalarType({
  ...GraphQLSafeInt.toConfig(),
  description: 'A whole number of at most 2^53 - 1.',
});

export const AnyJson = new GraphQLScalarType({ ...GraphQLJSON.toConfig(), description: 'Any JSON value.' });

export const JSONObject = new GraphQLScalarType({
  ...GraphQLJSONObject.toConfig(),
  description: 'Any JSON object.',
  parseLiteral(node, variables) {
    refuseRounding(node, ['metadata']);
    return GraphQLJSONObject.parseLiteral(node, variables);
  },
});

/** Metadata is the only JSON that callers send. */
function refuseRounding(node: ValueNode, path: (string | number)[]): void {
  if (node.kind === Kind.OBJECT)
    for (const { name, value } of node.fields) refuseRounding(value, [...path, name.value]);
  if (node.kind === Kind.LIST)
    for (const [index, value] of node.values.entries()) refuseRounding(value, [...path, index]);
  if ((node.kind === Kind.INT || node.kind === Kind.FLOAT) && !isExactNumber(node.value)) {
    throw new GraphQLError(inexactNumber(formatPath(path), node.value), { nodes: node });
  }
}
