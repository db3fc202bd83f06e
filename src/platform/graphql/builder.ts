import SchemaBuilder from '@pothos/core';
import ZodPlugin from '@pothos/plugin-zod';
import type { ZodError } from 'zod';
import type { Context } from '../context.ts';
import { type CoreError, invalid } from '../errors.ts';
import type { Metadata } from '../input/fields.ts';
import { formatPath } from '../values/objects.ts';
import type { Instant } from '../values/time.ts';
import type { Uuid } from '../values/uuid.ts';
import { CORE_PLUGIN } from './core-plugin.ts';
import { AnyJson, DateTime, Decimal, EffectiveTime, JSONObject, SafeInt, UUID } from './scalars.ts';

interface Scalar<Value> {
  Input: Value;
  Output: Value;
}

interface CoreTypes {
  Context: Context;
  DefaultFieldNullability: false;
  Scalars: {
    UUID: Scalar<Uuid>;
    DateTime: Scalar<Instant>;
    EffectiveTime: Scalar<string>;
    Decimal: Scalar<number>;
    SafeInt: Scalar<number>;
    JSON: Scalar<unknown>;
    JSONObject: Scalar<Metadata>;
  };
}

export type Types = PothosSchemaTypes.ExtendDefaultTypes<CoreTypes>;

export const builder = new SchemaBuilder<CoreTypes>({
  // Ours comes first, so a caller without permission learns nothing from validation.
  plugins: [CORE_PLUGIN, ZodPlugin],
  defaultFieldNullability: false,
  zod: { validationError: describeFirstIssue },
});

builder.addScalarType('UUID', UUID);
builder.addScalarType('DateTime', DateTime);
builder.addScalarType('EffectiveTime', EffectiveTime);
builder.addScalarType('Decimal', Decimal);
builder.addScalarType('SafeInt', SafeInt);
builder.addScalarType('JSON', AnyJson);
builder.addScalarType('JSONObject', JSONObject);

builder.queryType({ description: 'Every read.' });
builder.mutationType({
  description: 'Every write. Each is one transaction, and sees the ones before it in the request.',
});

function describeFirstIssue(error: ZodError): CoreError {
  const [issue] = error.issues;
  if (!issue) throw error;
  const path = issue.path[0] === 'input' ? issue.path.slice(1) : issue.path;
  return invalid(`${formatPath(path)} ${issue.message}`.trim());
}
