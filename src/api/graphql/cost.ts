import {
  type DocumentNode,
  type FieldNode,
  type GraphQLField,
  type GraphQLSchema,
  getArgumentValues,
  getNamedType,
  getNullableType,
  isInterfaceType,
  isListType,
  isObjectType,
  Kind,
  type OperationDefinitionNode,
  SchemaMetaFieldDef,
  type SelectionSetNode,
  TypeMetaFieldDef,
} from 'graphql';
import { LIMITS } from '../../platform/limits.ts';
import { fragmentsOf } from './document-limits.ts';

type Field = GraphQLField<unknown, unknown>;

/** What a list without a page size is taken to hold. */
const TYPICAL_LIST = 10;
/** A list that is reached again from inside itself is a cycle, and is taken to be as long as any can be. */
const LONGEST_LIST = LIMITS.businessUnitsPerCompany;
const LARGEST_DEFAULT_PAGE = 50;

/** Roughly how many values a valid operation may return. */
export function costOf(
  schema: GraphQLSchema,
  document: DocumentNode,
  operation: OperationDefinitionNode,
  variables: Record<string, unknown>,
): number {
  const fragments = fragmentsOf(document);

  function ofSelections(
    set: SelectionSetNode | undefined,
    parent: unknown,
    pageSize: number | undefined,
    path: Field[],
  ): number {
    let cost = 0;
    for (const node of set?.selections ?? []) {
      if (node.kind === Kind.FIELD) cost += ofField(node, parent, pageSize, path);
      else {
        const fragment = node.kind === Kind.INLINE_FRAGMENT ? node : fragments.get(node.name.value);
        const type = fragment?.typeCondition ? schema.getType(fragment.typeCondition.name.value) : parent;
        cost += ofSelections(fragment?.selectionSet, type, pageSize, path);
      }
    }
    return cost;
  }

  function ofField(node: FieldNode, parent: unknown, pageSize: number | undefined, path: Field[]): number {
    const field = node.selectionSet && fieldOf(parent, node.name.value);
    if (!field) return 1;
    const ownSize = pageSizeOf(field, node, variables);
    const isList = isListType(getNullableType(field.type));
    // A connection hands its page size down to `nodes` and `edges`.
    const each = ofSelections(node.selectionSet, getNamedType(field.type), isList ? undefined : ownSize, [
      ...path,
      field,
    ]);
    return 1 + each * (isList ? (ownSize ?? pageSize ?? (path.includes(field) ? LONGEST_LIST : TYPICAL_LIST)) : 1);
  }

  return ofSelections(operation.selectionSet, schema.getRootType(operation.operation), undefined, []);
}

function fieldOf(parent: unknown, name: string): Field | undefined {
  const meta = [SchemaMetaFieldDef, TypeMetaFieldDef].find((field) => field.name === name);
  return meta ?? (isObjectType(parent) || isInterfaceType(parent) ? parent.getFields()[name] : undefined);
}

function pageSizeOf(field: Field, node: FieldNode, variables: Record<string, unknown>): number | undefined {
  const argument = field.args.find(({ name }) => name === 'first' || name === 'limit');
  if (!argument) return undefined;
  const size = getArgumentValues(field, node, variables)[argument.name];
  // The resolver refuses a size out of range, with a clearer message than a cost would give.
  return typeof size === 'number' ? Math.min(Math.max(size, 0), LIMITS.historyPageSize) : LARGEST_DEFAULT_PAGE;
}
