import { type GraphQLInputType, getNamedType, isNonNullType } from 'graphql';
import { invalid } from '../../platform/errors.ts';
import { quote } from '../../platform/input/text.ts';
import { coerce, coerceFields } from './coerce.ts';
import type { Operation, Variable } from './operation.ts';
import { isPagingParameter, PAGE_PARAMETERS, pagingOf, readPagingParameter } from './paging.ts';
import type { Route } from './route.ts';

/** Where in a request each variable of an operation comes from. */
export interface Binding {
  path: Variable[];
  query: Variable[];
  /** The type of the whole body, or else the variables that are its fields. */
  body: GraphQLInputType | undefined;
  bodyFields: Variable[];
}

export interface Sent {
  params: Record<string, string | undefined>;
  query: string;
  body: unknown;
}

export function bindingOf({ method, path, isPaged, alsoInQuery }: Route, { variables }: Operation): Binding {
  const inPath = variables.filter(({ name }) => path.includes(`{${name}}`));
  const others = variables.filter((variable) => variable.name !== 'input' && !inPath.includes(variable));
  return {
    path: inPath,
    query: isPaged ? PAGE_PARAMETERS : others.filter(({ name }) => method === 'GET' || alsoInQuery?.includes(name)),
    body: variables.find(({ name }) => name === 'input')?.type,
    bodyFields: method === 'GET' ? [] : others,
  };
}

export function variablesOf(
  route: Route,
  binding: Binding,
  { params, query, body = {} }: Sent,
): Record<string, unknown> {
  const variables: Record<string, unknown> = {};
  for (const { name, type } of binding.path) variables[name] = coerce(params[name], type, [name]);
  if (query) Object.assign(variables, fromQuery(route, binding.query, new URLSearchParams(query)));
  const missing = binding.query.find(({ name, type }) => isNonNullType(type) && !(name in variables));
  if (missing) throw invalid(`${missing.name} is required`);
  if (route.isPaged) Object.assign(variables, pagingOf(variables));
  if (binding.body) variables.input = coerce(body, binding.body, []);
  else if (route.method !== 'GET') Object.assign(variables, coerceFields(body, binding.bodyFields, []));
  return variables;
}

function fromQuery({ method, maxLimit }: Route, known: Variable[], query: URLSearchParams): Record<string, unknown> {
  // A misspelt parameter must not change what a write does. A read may carry a cache buster, but must
  // not pass today's answer off as that of another time.
  const unknown = [...query.keys()].find(
    (key) => (method !== 'GET' || key === 'at') && !known.some(({ name }) => name === key),
  );
  if (unknown !== undefined) throw invalid(`unknown query parameter ${quote(unknown)}`);

  const variables: Record<string, unknown> = {};
  for (const { name, type } of known) {
    const text = query.get(name);
    if (text === null) continue;
    variables[name] = isPagingParameter(name)
      ? readPagingParameter(name, text, maxLimit)
      : coerce(fromText(text, type), type, [name]);
  }
  return variables;
}

function fromText(text: string, type: GraphQLInputType): string | boolean {
  if (getNamedType(type).name === 'Boolean' && /^(true|false)$/i.test(text)) return text.toLowerCase() === 'true';
  // In a query string, the + of an offset that nobody escaped arrives as a space.
  return getNamedType(type).name === 'DateTime' ? text.replace(/(:\d\d(?:\.\d+)?) (\d\d(?::?\d\d)?)$/, '$1+$2') : text;
}
