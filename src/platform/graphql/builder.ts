import SchemaBuilder from '@pothos/core';
import ZodPlugin from '@pothos/plugin-zod';
import type { Context } from '../context.ts';
import { mistakes, mistakesIn } from '../errors.ts';
import type { Metadata } from '../input/fields.ts';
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
  zod: { validationError: ({ issues }) => mistakes(mistakesIn(issues)) },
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
