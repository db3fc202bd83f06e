import type { FieldMap } from '@pothos/core';
import type { z } from 'zod';
import type { Metadata } from '../input/fields.ts';
import { mapValues } from '../values/objects.ts';
import type { Instant } from '../values/time.ts';
import type { Uuid } from '../values/uuid.ts';
import type { Types } from './builder.ts';

export interface Timestamps {
  createdAt: Instant;
  updatedAt: Instant;
}

export interface StoredRow extends Timestamps {
  id: Uuid;
}

export type FieldsOf<Parent> = PothosSchemaTypes.FieldBuilder<Types, Parent, 'Object' | 'Interface'>;

/** As `t.expose` marks a field, which it cannot for a generic parent. graphql-jit then skips the resolver. */
export function exposing(name: string): Record<string, unknown> {
  return { pothosExposedField: name };
}

export function timestampFields<Parent extends Timestamps>(t: FieldsOf<Parent>): FieldMap {
  return {
    createdAt: t.field({ type: 'DateTime', description: 'When it was created.', resolve: (row) => row.createdAt }),
    updatedAt: t.field({ type: 'DateTime', description: 'When it last changed.', resolve: (row) => row.updatedAt }),
  };
}

export function rowFields<Parent extends StoredRow>(t: FieldsOf<Parent>): FieldMap {
  return {
    id: t.field({ type: 'UUID', description: 'Its id.', extensions: exposing('id'), resolve: (row) => row.id }),
    ...timestampFields(t),
  };
}

/** For an object that changes but has no row of its own. */
export function stableId<Parent>(t: FieldsOf<Parent>, idOf: (parent: Parent) => string): FieldMap[string] {
  return t.id({
    description: 'Stays the same as it changes, for a normalised cache.',
    resolve: (parent) => idOf(parent),
  });
}

/** An optional text field for each of these inputs, described in the same words. */
export function textFields<Name extends string, Parent extends Record<Name, string | null>>(
  t: FieldsOf<Parent>,
  inputs: Record<Name, z.ZodType>,
): FieldMap {
  return mapValues(inputs, ({ description }, name) =>
    t.string({ nullable: true, description, extensions: exposing(name), resolve: (row) => row[name] }),
  );
}

export function metadataField<Parent extends { metadata: Metadata }>(t: FieldsOf<Parent>): FieldMap[string] {
  return t.field({ type: 'JSONObject', description: 'Free-form data, kept exactly.', resolve: (row) => row.metadata });
}
