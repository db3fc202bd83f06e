import type { ArgBuilder, ArgumentRef } from '@pothos/core';
import { z } from 'zod';
import { integer } from '../input/fields.ts';
import type { Types } from './builder.ts';
import { cursorPart, type Page, type PageArgs, pageArgs, pageOf, pageRequest } from './connections.ts';
import { arg } from './inputs.ts';

// The paged forms of lists that can also be read whole.

export interface ListPageArgs extends PageArgs {
  offset?: number | null;
}

export function listPageArgs(t: {
  arg: ArgBuilder<Types>;
}): ReturnType<typeof pageArgs> & { offset: ArgumentRef<Types, number | null | undefined> } {
  return { ...pageArgs(t), offset: arg(t, integer(0).nullish(), 'How many items to skip, for numbered pages.') };
}

/** A page of a list that is in memory, in order of key. */
export function pageByKey<Entry extends { key: string }>(
  list: string,
  entries: readonly Entry[],
  args: ListPageArgs,
): Page<Entry> {
  const request = pageRequest(args, z.tuple([z.literal(list), cursorPart.text]));
  const { after, limit } = request;
  const rest = after === undefined ? entries : entries.filter(({ key }) => key > after[1]);
  const start = args.offset ?? 0;
  return pageOf(
    request,
    rest.slice(start, start + limit),
    ({ key }) => [list, key],
    async () => entries.length,
  );
}
