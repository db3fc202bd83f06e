import {
  type DocumentNode,
  type FragmentDefinitionNode,
  GraphQLError,
  Kind,
  parse,
  type SelectionSetNode,
} from 'graphql';
import { LIMITS } from '../../platform/limits.ts';

/** Parses a document, and refuses one that would be slow even to validate. */
export function parseWithinLimits(source: string): DocumentNode {
  const document = parseTokens(source);
  const fragments = fragmentsOf(document);
  let selections = 0;
  let aliases = 0;

  // Fragments are spread as often as they are used, so a cycle of them runs into a limit too.
  function walk(selectionSet: SelectionSetNode | undefined, depth: number): void {
    for (const node of selectionSet?.selections ?? []) {
      if (depth > LIMITS.graphqlDepth)
        throw new GraphQLError(`the query is deeper than the depth limit of ${LIMITS.graphqlDepth}`);
      if (++selections > LIMITS.graphqlFields) {
        throw new GraphQLError(
          `with its fragments expanded, the query has more than the limit of ${LIMITS.graphqlFields} fields`,
        );
      }
      if (node.kind === Kind.FIELD && node.alias && ++aliases > LIMITS.graphqlAliases) {
        throw new GraphQLError(`the query has more than the limit of ${LIMITS.graphqlAliases} aliases`);
      }
      if (node.kind === Kind.FRAGMENT_SPREAD) {
        unused.delete(node.name.value);
        walk(fragments.get(node.name.value)?.selectionSet, depth);
      } else walk(node.selectionSet, node.kind === Kind.FIELD ? depth + 1 : depth);
    }
  }

  const unused = new Set(fragments.keys());
  for (const definition of document.definitions) {
    if (definition.kind === Kind.OPERATION_DEFINITION) walk(definition.selectionSet, 1);
  }
  for (const name of unused) walk(fragments.get(name)?.selectionSet, 1);
  return document;
}

export function fragmentsOf({ definitions }: DocumentNode): Map<string, FragmentDefinitionNode> {
  const fragments = new Map<string, FragmentDefinitionNode>();
  for (const definition of definitions) {
    if (definition.kind !== Kind.FRAGMENT_DEFINITION) continue;
    if (fragments.has(definition.name.value))
      throw new GraphQLError(`the fragment ${definition.name.value} is defined twice`);
    fragments.set(definition.name.value, definition);
  }
  return fragments;
}

function parseTokens(source: string): DocumentNode {
  try {
    return parse(source, { maxTokens: LIMITS.graphqlTokens });
  } catch (error) {
    if (error instanceof RangeError)
      throw new GraphQLError(`the query is deeper than the depth limit of ${LIMITS.graphqlDepth}`);
    if (String(error).includes(`${LIMITS.graphqlTokens} tokens`)) {
      throw new GraphQLError(`the query has more than the limit of ${LIMITS.graphqlTokens} tokens`);
    }
    throw error;
  }
}
