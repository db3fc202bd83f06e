import {
  coerceInputValue,
  type GraphQLInputType,
  getNamedType,
  getNullableType,
  isListType,
  isNonNullType,
} from 'graphql';
import { invalid, type Mistake, mistakes } from '../../platform/errors.ts';
import { quote } from '../../platform/input/text.ts';
import { LIMITS } from '../../platform/limits.ts';
import { withRuleMistakes } from '../mistakes.ts';
import { coerce, coerceFields, coerceOrThrow } from './coerce.ts';
import type { Operation, Variable } from './operation.ts';
import { isPagingParameter, PAGE_PARAMETERS, pagingOf, readPagingParameter } from './paging.ts';
import type { Route } from './route.ts';

const NAMED_PARAMETERS = 10;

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
  const inQuery = others.filter(({ name }) => (method === 'GET' && !isPaged) || alsoInQuery?.includes(name));
  return {
    path: inPath,
    query: isPaged ? [...PAGE_PARAMETERS, ...inQuery] : inQuery,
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
  for (const { name, type } of binding.path) variables[name] = coerceOrThrow(params[name], type, [name]);
  if (query) Object.assign(variables, fromQuery(route, binding.query, new URLSearchParams(query)));
  const missing = binding.query.find(({ name, type }) => isNonNullType(type) && variables[name] === undefined);
  if (missing) throw invalid(`${missing.name} is required`);
  if (route.isPaged) Object.assign(variables, pagingOf(variables));
  if (route.method === 'GET') return variables;
  const misfits: Mistake[] = [];
  if (binding.body) variables.input = coerce(body, binding.body, [], misfits);
  else Object.assign(variables, coerceFields(body, binding.bodyFields, [], misfits));
  if (misfits.length === 0) return variables;
  if (!binding.body || misfits.length >= LIMITS.mistakesListed) throw mistakes(misfits);
  throw mistakes(
    withRuleMistakes(
      misfits,
      coerceInputValue(variables.input, binding.body, () => {}),
      binding.body,
    ),
  );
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
    const [text, ...repeats] = query.getAll(name);
    if (text === undefined) continue;
    if (isPagingParameter(name)) variables[name] = readPagingParameter(name, text, maxLimit);
    else if (isList(type)) variables[name] = readValues(name, [text, ...repeats], type);
    else variables[name] = coerceOrThrow(fromText(text, type), type, [name]);
  }
  return variables;
}

function isList(type: GraphQLInputType): boolean {
  return isListType(getNullableType(type));
}

/** A filter that is repeated. A blank, as an empty field of a form sends, is no value. */
function readValues(name: string, texts: string[], type: GraphQLInputType): unknown[] | undefined {
  const item = getNamedType(type);
  const values = texts.filter((text) => text.trim()).map((text) => coerceOrThrow(text, item, [name]));
  return values.length > 0 ? values : undefined;
}

function fromText(text: string, type: GraphQLInputType): string | number | boolean {
  const { name } = getNamedType(type);
  if (name === 'Boolean' && /^(true|false)$/i.test(text)) return text.toLowerCase() === 'true';
  if (name === 'Int' && /^-?\d+(\.\d+)?$/.test(text)) return Number(text);
  // In a query string, the + of an offset that nobody escaped arrives as a space.
  return name === 'DateTime' ? text.replace(/(:\d\d(?:\.\d+)?) (\d\d(?::?\d\d)?)$/, '$1+$2') : text;
}

/** For a header: the parameters that are unknown, or repeated where only the first counts. */
export function ignoredParameters({ query: known }: Binding, query: string): string {
  const names = [...new URLSearchParams(query).keys()];
  const ignored = names.filter((name, index) => {
    const type = known.find((variable) => variable.name === name)?.type;
    return !type || (!isList(type) && names.indexOf(name) < index);
  });
  const shown = [...new Set(ignored)].slice(0, NAMED_PARAMETERS);
  return shown.map((name) => encodeURIComponent([...name].slice(0, LIMITS.keyLength).join(''))).join(', ');
}
