import { type FieldNode, type GraphQLResolveInfo, Kind, type SelectionSetNode } from 'graphql';
import type { Fields } from '../database/projection.ts';
import { sortedSet } from '../values/objects.ts';

/** The fields of a page that lead to its items. */
const WRAPPERS = ['nodes', 'edges', 'node', 'items'];

const known = new WeakMap<FieldNode, Fields>();

/** What the request asks of the object, or of each item, that this field returns. */
export function selectedFields({ fieldNodes, fragments }: GraphQLResolveInfo): Fields {
  function namesIn(set: SelectionSetNode | undefined): string[] {
    return (set?.selections ?? []).flatMap((node) => {
      if (node.kind === Kind.FRAGMENT_SPREAD) return namesIn(fragments[node.name.value]?.selectionSet);
      return node.kind === Kind.FIELD && !WRAPPERS.includes(node.name.value)
        ? node.name.value
        : namesIn(node.selectionSet);
    });
  }

  const sole = fieldNodes.length === 1 ? fieldNodes[0] : undefined;
  const remembered = sole && known.get(sole);
  if (remembered) return remembered;
  const fields = sortedSet(fieldNodes.flatMap((node) => namesIn(node.selectionSet))).join(' ');
  if (sole) known.set(sole, fields);
  return fields;
}

const counts = new WeakMap<FieldNode, number>();

/** How many fields the request selects under this one, at every depth. */
export function countSelected({ fieldNodes, fragments }: GraphQLResolveInfo): number {
  function countIn(set: SelectionSetNode | undefined): number {
    return (set?.selections ?? []).reduce((count, node) => {
      const inner = node.kind === Kind.FRAGMENT_SPREAD ? fragments[node.name.value] : node;
      return count + Number(node.kind === Kind.FIELD) + countIn(inner?.selectionSet);
    }, 0);
  }

  let total = 0;
  for (const node of fieldNodes) {
    const count = counts.get(node) ?? countIn(node.selectionSet);
    counts.set(node, count);
    total += count;
  }
  return total;
}
