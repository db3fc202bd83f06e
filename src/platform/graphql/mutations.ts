import type { OutputRef } from '@pothos/core';
import type { GraphQLFieldExtensions } from 'graphql';
import type { z } from 'zod';
import type { Context } from '../context.ts';
import type { Permission } from '../requests/roles.ts';
import { mapValues } from '../values/objects.ts';
import { builder } from './builder.ts';
import { arg } from './inputs.ts';

export interface Mutation<Args, Result> {
  type: OutputRef<Result> | 'UUID';
  description: string;
  extensions?: GraphQLFieldExtensions<unknown, unknown>;
  /** Each carries its description. */
  args: { [Name in keyof Args]: z.ZodType<Args[Name]> };
  run(context: Context, args: Args): Promise<Result>;
}

/** The name of a mutation's twin that writes nothing, which `?dryRun=true` leads to in REST. */
export function previewName(mutation: string): string {
  return mutation.replace(/^./, (initial) => `preview${initial.toUpperCase()}`);
}

interface Previewed<Args, Result> extends Omit<Mutation<Args, Result>, 'run'> {
  /** What the preview needs, if that is less than the mutation does. */
  previewPermission?: Permission;
  run(context: Context, args: Args, isDryRun: boolean): Promise<Result>;
}

/** Adds a mutation, and its `preview…` twin of the same type. */
export function addWithPreview<Args extends object, Result>(name: string, mutation: Previewed<Args, Result>): void {
  addMutation(name, { ...mutation, run: (context, args) => mutation.run(context, args, false) });
  addMutation(previewName(name), {
    ...mutation,
    description: `What \`${name}\` would do. It fails as that would, and writes nothing.`,
    extensions: { subject: null, permission: mutation.previewPermission },
    run: (context, args) => mutation.run(context, args, true),
  });
}

/** Adds a mutation from code that is generic in its types, which Pothos's own inference cannot follow. */
export function addMutation<Args extends object, Result>(name: string, mutation: Mutation<Args, Result>): void {
  const { type, description, extensions, args, run }: Mutation<object, unknown> = mutation;
  builder.mutationField(name, (t) =>
    t.field({
      type,
      description,
      extensions,
      args: mapValues(args, (schema: z.ZodType) => arg(t, schema, schema.description ?? '')),
      resolve: (_, values, context) => run(context, values),
    }),
  );
}
