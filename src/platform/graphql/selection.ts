import { type FieldNode, type GraphQLResolveInfo, Kind, type SelectionSetNode } from 'graphql';
import type { Fields } from '../database/projection.ts';
import { sortedSet } from '../objects.ts';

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
