import type { ArgBuilder, ArgumentRef, ObjectRef, OutputRef } from '@pothos/core';
import { z } from 'zod';
import { invalid } from '../errors.ts';
import { whyUnstorable } from '../input/text.ts';
import { LIMITS } from '../limits.ts';
import type { Permission } from '../requests/roles.ts';
import { parseInstant } from '../values/time.ts';
import { toUuid } from '../values/uuid.ts';
import { builder, type Types } from './builder.ts';

export const DEFAULT_PAGE_SIZE = 50;

export interface PageArgs {
  first?: number | null;
  after?: string | null;
}

export interface PageRequest<Position> {
  /** One more than the page holds, which tells whether another follows. */
  limit: number;
  after: Position | undefined;
}

export interface Page<Node> {
  nodes: Node[];
  hasNextPage: boolean;
  hasPreviousPage: boolean;
  cursorOf(node: Node): string;
  count(): Promise<number>;
}

/** The parts that a cursor is made of. A cursor comes from the caller, so each is checked. */
export const cursorPart = {
  id: z.string().refine((text) => toUuid(text) === text),
  instant: z.string().refine((text) => parseInstant(text) === text),
  text: z.string().refine((text) => !whyUnstorable(text)),
  serial: z.int(),
};

export function pageArgs(t: { arg: ArgBuilder<Types> }): {
  first: ArgumentRef<Types, number | null | undefined>;
  after: ArgumentRef<Types, string | null | undefined>;
} {
  return {
    first: t.arg.int({ defaultValue: DEFAULT_PAGE_SIZE, description: `The page size, at most ${LIMITS.pageSize}.` }),
    after: t.arg.string({ description: 'Start after this cursor.' }),
  };
}

export function pageRequest<Position>(
  { first, after }: PageArgs,
  position: z.ZodType<Position>,
): PageRequest<Position> {
  const size = first ?? DEFAULT_PAGE_SIZE;
  if (size < 0 || size > LIMITS.pageSize) throw invalid(`first must be from 0 to the limit of ${LIMITS.pageSize}`);
  try {
    return {
      limit: size + 1,
      after: after ? position.parse(JSON.parse(Buffer.from(after, 'base64url').toString())) : undefined,
    };
  } catch {
    throw invalid('after is not a cursor of this list in this order');
  }
}

export function pageOf<Node, Position>(
  request: PageRequest<Position>,
  rows: Node[],
  positionOf: (node: Node) => Position,
  count: () => Promise<number>,
): Page<Node> {
  const hasNextPage = rows.length === request.limit;
  return {
    nodes: hasNextPage ? rows.slice(0, -1) : rows,
    hasNextPage,
    hasPreviousPage: request.after !== undefined,
    cursorOf: (node) => Buffer.from(JSON.stringify(positionOf(node))).toString('base64url'),
    count,
  };
}

const PageInfo = builder.objectRef<Page<unknown>>('PageInfo').implement({
  description: 'Where a page sits in its list.',
  fields: (t) => ({
    hasNextPage: t.exposeBoolean('hasNextPage', { description: 'Whether more items follow.' }),
    hasPreviousPage: t.exposeBoolean('hasPreviousPage', { description: 'Whether the page starts after a cursor.' }),
    startCursor: t.string({
      nullable: true,
      description: 'The cursor of the first item.',
      resolve: ({ nodes, cursorOf }) => (nodes.length ? cursorOf(nodes[0]) : null),
    }),
    endCursor: t.string({
      nullable: true,
      description: 'The cursor of the last item. Pass it as `after` for the next page.',
      resolve: ({ nodes, cursorOf }) => (nodes.length ? cursorOf(nodes.at(-1)) : null),
    }),
  }),
});

export function connectionOf(node: OutputRef, permission?: Permission): ObjectRef<Types, Page<unknown>> {
  const extensions = { permission };
  const edge = builder.objectRef<{ node: unknown; cursor: string }>(`${node.name}Edge`).implement({
    description: `A ${node.name} and its place in the list.`,
    extensions,
    fields: (t) => ({
      node: t.field({ type: node, description: 'The item.', resolve: (parent) => parent.node }),
      cursor: t.string({
        description: 'Pass it as `after` to continue from here.',
        resolve: (parent) => parent.cursor,
      }),
    }),
  });
  return builder.objectRef<Page<unknown>>(`${node.name}Connection`).implement({
    description: `A page of ${node.name} items.`,
    extensions,
    fields: (t) => ({
      nodes: t.expose('nodes', { type: [node], description: 'The items.' }),
      edges: t.field({
        type: [edge],
        description: 'The items with their cursors.',
        resolve: (page) => page.nodes.map((item) => ({ node: item, cursor: page.cursorOf(item) })),
      }),
      pageInfo: t.field({ type: PageInfo, description: 'How to get the next page.', resolve: (page) => page }),
      totalCount: t.int({ description: 'How many items the whole list has.', resolve: (page) => page.count() }),
    }),
  });
}
