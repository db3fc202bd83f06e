import { isDeepStrictEqual } from 'node:util';
import {
  type GraphQLEnumType,
  type GraphQLInputType,
  type GraphQLScalarType,
  getNullableType,
  isEnumType,
  isListType,
  isNonNullType,
  isScalarType,
} from 'graphql';
import { CoreError, invalid, type Mistake, mistake } from '../../platform/errors.ts';
import { quote } from '../../platform/input/text.ts';
import { LIMITS } from '../../platform/limits.ts';
import { formatPath, isRecord } from '../../platform/values/objects.ts';
import type { Variable } from './operation.ts';
import { ALWAYS_READ_ONLY, ENUM_ALIASES, SPELLINGS, type Spelling } from './spellings.ts';

// Turns JSON as people send it into GraphQL variables, and reports a misfit by its path in the body.
// It checks types only. The rules are in the zod inputs, which the operation reaches next.

type Path = (string | number)[];

const EXPECTED: Record<string, string> = {
  String: 'a string',
  Boolean: 'true or false',
  Int: 'a whole number of at most 2147483647',
  SafeInt: 'a whole number of at most 9007199254740991',
  JSONObject: 'a JSON object',
};

/** Each mistake is added to `misfits`, and its value left out. */
export function coerce(value: unknown, type: GraphQLInputType, path: Path, misfits: Mistake[]): unknown {
  // Each costs an exception, and a body can hold many thousands.
  if (misfits.length >= LIMITS.mistakesListed) return undefined;
  try {
    return coerceOrThrow(value, type, path, misfits);
  } catch (error) {
    if (!(error instanceof CoreError)) throw error;
    misfits.push({ path: formatPath(path), message: error.message });
    return undefined;
  }
}

/** It throws a mistake in the value itself. Those of its items and fields go to `misfits`. */
export function coerceOrThrow(value: unknown, type: GraphQLInputType, path: Path, misfits: Mistake[] = []): unknown {
  const bare = getNullableType(type);
  const isBlank = typeof value === 'string' && value.trim() === '' && String(bare) !== 'String';
  if (value === undefined || value === null || isBlank) {
    if (isNonNullType(type)) throw misfit(path, 'is required');
    return value === undefined ? undefined : null;
  }
  if (isScalarType(bare)) return coerceScalar(value, bare, path);
  if (isEnumType(bare)) return coerceEnum(value, bare, path);
  if (isListType(bare)) {
    if (!Array.isArray(value)) throw misfit(path, 'must be a list');
    return value.map((item, index) => coerce(item, bare.ofType, [...path, index], misfits));
  }
  return coerceFields(value, Object.values(bare.getFields()), path, misfits, SPELLINGS[bare.name]);
}

export function coerceFields(
  value: unknown,
  fields: Variable[],
  path: Path,
  misfits: Mistake[],
  spelling: Spelling = {},
): Record<string, unknown> {
  if (!isRecord(value)) throw misfit(path, 'must be a JSON object');
  const { aliases = {}, readOnly = [], neverBlank = [], wrapper } = spelling;
  const entries = Object.entries(value).flatMap(([name, inner]): [string, unknown][] =>
    name === wrapper && isRecord(inner) ? Object.entries(inner) : [[name, inner]],
  );

  const sent = new Map<string, { spelt: string; value: unknown }>();
  for (const [spelt, inner] of entries) {
    const name = (Object.hasOwn(aliases, spelt) && aliases[spelt]) || spelt;
    const place = formatPath([...path, name]);
    const earlier = sent.get(name);
    if (!fields.some((field) => field.name === name)) {
      if (ALWAYS_READ_ONLY.includes(name) || readOnly.includes(name)) continue;
      misfits.push({ path: place, message: `unknown field ${quote(formatPath([...path, spelt]))}` });
    } else if (neverBlank.includes(name) && typeof inner === 'string' && inner.trim() === '') {
      misfits.push(mistake(place, 'is blank; send a value, or null if you mean none'));
    } else if (earlier && !isDeepStrictEqual(earlier.value, inner)) {
      misfits.push(mistake(place, `is given twice with different values, as ${earlier.spelt} and as ${spelt}`));
    } else {
      sent.set(name, { spelt, value: inner });
    }
  }

  const coerced: Record<string, unknown> = {};
  for (const { name, type } of fields) {
    const inner = coerce(sent.get(name)?.value, type, [...path, name], misfits);
    if (inner !== undefined) coerced[name] = inner;
  }
  return coerced;
}

function coerceScalar(value: unknown, type: GraphQLScalarType, path: Path): unknown {
  try {
    return type.parseValue(value);
  } catch (error) {
    if (type.name === 'UUID') throw invalid(`invalid ${formatPath(path)}`);
    if (error instanceof CoreError) throw misfit(path, error.message);
    throw misfit(path, `must be ${EXPECTED[type.name]}${typeof value === 'string' ? ', not a string' : ''}`);
  }
}

function coerceEnum(value: unknown, type: GraphQLEnumType, path: Path): string {
  const spelt = typeof value === 'string' ? value.trim().toUpperCase().replaceAll('-', '_') : '';
  const name = ENUM_ALIASES.get(`${type.name}.${spelt}`) ?? spelt;
  if (type.getValues().some((candidate) => candidate.name === name)) return name;
  throw misfit(
    path,
    `must be one of ${type
      .getValues()
      .map((candidate) => candidate.value)
      .join(', ')}`,
  );
}

function misfit(path: Path, problem: string): CoreError {
  return invalid(`${formatPath(path) || 'the body'} ${problem}`);
}
