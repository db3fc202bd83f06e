// A parsed document carries its types, as GraphQL Code Generator makes it, but often not its text.

interface SyntaxNode {
  kind: string;
}

/** A `TypedDocumentNode`, a `TypedDocumentString`, or plain text. */
export type TypedDocument<Result, Variables> = (string | object) & { __apiType?: (variables: Variables) => Result };

export function textOf(document: string | object): string {
  return isNode(document) ? print(document) : String(document);
}

/** It errs towards yes, which only costs a retry and the cache. */
export function mayWrite(text: string): boolean {
  return /\bmutation\b/.test(text);
}

function isNode(value: unknown): value is SyntaxNode {
  return typeof value === 'object' && value !== null && 'kind' in value;
}

/** The part of `graphql`'s printer that requests need, since this package has no dependencies. */
function print(node: unknown): string {
  if (Array.isArray(node)) return node.map(print).join(' ');
  if (!isNode(node)) return String(node ?? '');
  const part = (name: string, before = '', after = '') => {
    const text = print(Reflect.get(node, name));
    return text && before + text + after;
  };
  const tail = () => part('directives', ' ') + part('selectionSet', ' ');
  switch (node.kind) {
    case 'Document':
      return part('definitions');
    case 'OperationDefinition':
      return part('operation') + part('name', ' ') + part('variableDefinitions', '(', ')') + tail();
    case 'VariableDefinition':
      return part('variable') + part('type', ': ') + part('defaultValue', ' = ') + tail();
    case 'SelectionSet':
      return part('selections', '{ ', ' }');
    case 'Field':
      return part('alias', '', ': ') + part('name') + part('arguments', '(', ')') + tail();
    case 'FragmentSpread':
      return part('name', '...') + tail();
    case 'InlineFragment':
      return `...${part('typeCondition', ' on ')}${tail()}`;
    case 'FragmentDefinition':
      return part('name', 'fragment ') + part('typeCondition', ' on ') + tail();
    case 'Directive':
      return part('name', '@') + part('arguments', '(', ')');
    case 'Argument':
    case 'ObjectField':
      return part('name') + part('value', ': ');
    case 'Variable':
      return part('name', '$');
    case 'NamedType':
      return part('name');
    case 'ListType':
      return part('type', '[', ']');
    case 'NonNullType':
      return part('type', '', '!');
    case 'ListValue':
      return `[${part('values')}]`;
    case 'ObjectValue':
      return `{${part('fields')}}`;
    case 'StringValue':
      return JSON.stringify(part('value'));
    case 'NullValue':
      return 'null';
    default:
      return part('value');
  }
}
