import type { ArgBuilder, ArgumentRef } from '@pothos/core';
import type { z } from 'zod';
import { instant, list } from '../input/fields.ts';
import type { Instant, TimeRange } from '../values/time.ts';
import type { Types } from './builder.ts';
import { arg } from './inputs.ts';

/** A filter has two arguments, such as `status` and `statuses`, and is met by any of their values. */
export interface Filter<Value> {
  plural: string;
  value: z.ZodType<Value | null | undefined>;
  description: string;
}

export function filterArgs(
  t: { arg: ArgBuilder<Types> },
  filters: Record<string, Filter<unknown>>,
): Record<never, ArgumentRef<Types, unknown>> {
  return Object.fromEntries(
    Object.entries(filters).flatMap(([name, { plural, value, description }]) => [
      [name, arg(t, value.nullish(), description)],
      [plural, arg(t, list(value).nullish(), `Like \`${name}\`, for any of these. An empty list matches nothing.`)],
    ]),
  );
}

export function periodArgs(t: {
  arg: ArgBuilder<Types>;
}): Record<keyof TimeRange, ArgumentRef<Types, Instant | null | undefined>> {
  return {
    from: arg(t, instant.nullish(), 'Only from this time on.'),
    to: arg(t, instant.nullish(), 'Only before this time.'),
  };
}

/** The values that were sent, or undefined if the filter is not used. A blank value is none. */
export function valuesOf(args: object, name: string, { plural }: Filter<string>): string[] | undefined {
  const sent = new Map<string, unknown>(Object.entries(args));
  const [one, many] = [sent.get(name), sent.get(plural)];
  const values = [one, many].flat().filter((value) => typeof value === 'string');
  return values.length > 0 || (Array.isArray(many) && many.length === 0) ? values : undefined;
}
