import { type ArgBuilder, type ArgumentRef, EnumRef, type InputType } from '@pothos/core';
import { z } from 'zod';
import type { Uuid } from '../values/uuid.ts';
import { builder, type Types } from './builder.ts';

// GraphQL enums and input types are derived from their zod schemas, so each field is declared once.

type Schema = z.core.$ZodType;

declare module 'graphql' {
  interface GraphQLInputObjectTypeExtensions {
    schema?: z.ZodType;
  }
}

interface Fields {
  arg: ArgBuilder<Types>;
}

const declared = new Map<string, InputType<Types>>();

/** The GraphQL enum of a `choice`. */
export function enumOf<Value>(choice: z.core.$ZodType<Value>): EnumRef<Types, Value> {
  const definition = metaOf(choice).enum;
  if (!definition) throw new Error('an enum must be declared with choice()');
  const { name, description, meanings } = definition;
  const known = declared.get(name);
  if (known instanceof EnumRef) return known;

  const values = Object.entries(meanings).map(([value, meaning]) => [
    value.toUpperCase(),
    { value, description: meaning },
  ]);
  declared.set(name, builder.enumType(name, { description, values: Object.fromEntries(values) }));
  return enumOf(choice);
}

/** An argument that the zod plugin checks against `schema`. The resolver gets the schema's output. */
export function arg<Output>(t: Fields, schema: z.ZodType<Output>, description: string): ArgumentRef<Types, Output>;
export function arg(t: Fields, schema: z.ZodType, description: string): ArgumentRef<Types, unknown> {
  return t.arg({
    type: typeOf(schema),
    required: !schema.safeParse(undefined).success,
    description,
    validate: { schema },
  });
}

export function idArg(t: Fields, description: string): ArgumentRef<Types, Uuid> {
  return t.arg({ type: 'UUID', required: true, description });
}

function typeOf(schema: Schema): InputType<Types> | [InputType<Types>] {
  const array = layersOf(schema).find((layer) => layer instanceof z.ZodArray);
  return array ? [namedTypeOf(array.element)] : namedTypeOf(schema);
}

function namedTypeOf(schema: Schema): InputType<Types> {
  const { scalar } = metaOf(schema);
  if (scalar) return scalar;
  for (const layer of layersOf(schema)) {
    if (layer instanceof z.ZodString) return 'String';
    if (layer instanceof z.ZodNumber) return 'Int';
    if (layer instanceof z.ZodBoolean) return 'Boolean';
    if (layer instanceof z.ZodEnum) return enumOf(layer);
    if (layer instanceof z.ZodObject) return inputTypeOf(layer);
  }
  throw new Error(`a zod ${schema._zod.def.type} has no GraphQL type`);
}

function inputTypeOf(object: z.ZodObject): InputType<Types> {
  const definition = metaOf(object).input;
  if (!definition) throw new Error('an input type must be declared with input()');
  const { name, description } = definition;
  const known = declared.get(name);
  if (known) return known;

  const fields = Object.entries<Schema>(object.shape).map(([field, schema]) => ({
    field,
    type: typeOf(schema),
    required: !z.safeParse(schema, undefined).success,
    description: metaOf(schema).description,
  }));
  const type = builder.inputType(name, {
    description,
    extensions: { schema: object },
    fields: (t) => Object.fromEntries(fields.map(({ field, ...options }) => [field, t.field(options)])),
  });
  declared.set(name, type);
  return type;
}

/** A schema and those that it wraps, outermost first. */
function layersOf(schema: Schema): Schema[] {
  if (schema instanceof z.ZodPipe) return [schema, ...layersOf(schema.in)];
  if (schema instanceof z.ZodOptional || schema instanceof z.ZodNullable) return [schema, ...layersOf(schema.unwrap())];
  return [schema];
}

function metaOf(schema: Schema): z.GlobalMeta {
  return Object.assign(
    {},
    ...layersOf(schema)
      .reverse()
      .map((layer) => z.globalRegistry.get(layer)),
  );
}
