import {
  type DocumentNode,
  type FieldNode,
  type GraphQLInterfaceType,
  type GraphQLLeafType,
  type GraphQLObjectType,
  type GraphQLOutputType,
  getNullableType,
  isEnumType,
  isLeafType,
  isListType,
  isNullableType,
  isUnionType,
  Kind,
  type SelectionSetNode,
} from 'graphql';
import { isRecord } from '../../platform/values/objects.ts';

/** What an operation returns, known before it runs. */
export type Shape = { nullable: boolean; description?: string | null } & (
  | { kind: 'leaf'; type: GraphQLLeafType }
  | { kind: 'list'; item: Shape }
  | { kind: 'object'; fields: Record<string, Shape> }
);

export function shapeOf(
  document: DocumentNode,
  type: GraphQLOutputType,
  selections: SelectionSetNode | undefined,
): Shape {
  const nullable = isNullableType(type);
  const bare = getNullableType(type);
  if (isListType(bare)) return { kind: 'list', nullable, item: shapeOf(document, bare.ofType, selections) };
  if (isLeafType(bare)) return { kind: 'leaf', nullable, type: bare };
  if (isUnionType(bare)) throw new Error('a REST operation cannot select a union');
  const fields = fieldsOf(document, selections).map((node) => [
    (node.alias ?? node.name).value,
    fieldShape(document, bare, node),
  ]);
  return { kind: 'object', nullable, fields: Object.fromEntries(fields) };
}

function fieldShape(document: DocumentNode, parent: GraphQLObjectType | GraphQLInterfaceType, node: FieldNode): Shape {
  const field = parent.getFields()[node.name.value];
  if (!field) throw new Error(`${parent.name} has no field ${node.name.value}`);
  return { ...shapeOf(document, field.type, node.selectionSet), description: field.description };
}

/** The selected fields, with fragments spread. */
export function fieldsOf(document: DocumentNode, selections: SelectionSetNode | undefined): FieldNode[] {
  return (selections?.selections ?? []).flatMap((node) => {
    if (node.kind === Kind.FIELD) return node;
    if (node.kind === Kind.INLINE_FRAGMENT) return fieldsOf(document, node.selectionSet);
    return document.definitions.flatMap((definition) =>
      definition.kind === Kind.FRAGMENT_DEFINITION && definition.name.value === node.name.value
        ? fieldsOf(document, definition.selectionSet)
        : [],
    );
  });
}

type Rewrite = (value: unknown) => unknown;

/** A function that puts a result's enums in lower case, in place. It visits only what leads to one. */
export function enumLowerCaser(shape: Shape): Rewrite | undefined {
  if (shape.kind === 'leaf') {
    return isEnumType(shape.type) ? (value) => (typeof value === 'string' ? value.toLowerCase() : value) : undefined;
  }
  if (shape.kind === 'list') {
    const rewrite = enumLowerCaser(shape.item);
    return rewrite && ((list) => (Array.isArray(list) ? list.map(rewrite) : list));
  }
  const fields = Object.entries(shape.fields).flatMap(([name, field]) => {
    const rewrite = enumLowerCaser(field);
    return rewrite ? { name, rewrite } : [];
  });
  if (fields.length === 0) return undefined;
  return (object) => {
    if (isRecord(object)) for (const { name, rewrite } of fields) object[name] = rewrite(object[name]);
    return object;
  };
}
