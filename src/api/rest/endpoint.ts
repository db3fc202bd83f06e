import { invalid } from '../../platform/errors.ts';
import { type Binding, bindingOf } from './binding.ts';
import { type Operation, prepareOperation } from './operation.ts';
import { previewRoute } from './preview.ts';
import type { Route } from './route.ts';

/** A route, analysed once. */
export interface Endpoint {
  route: Route;
  operation: Operation;
  binding: Binding;
  label: string;
  /** What a query parameter that is `true` or `false` switches to. */
  variant: (Endpoint & { flag: 'dryRun' | 'paged' }) | undefined;
}

export function prepareEndpoint(route: Route): Endpoint {
  const { method, path, summary, paged } = route;
  const operation = prepareOperation(route.operation);
  const other = paged ? { method, path, summary, ...paged } : previewRoute(route);
  return {
    route,
    operation,
    binding: bindingOf(route, operation),
    label: `${method} ${path}`,
    variant: other && { ...prepareEndpoint(other), flag: paged ? 'paged' : 'dryRun' },
  };
}

/** The endpoint that a query asks for, and the rest of that query. Anything unclear is refused rather than carried out. */
export function choose(endpoint: Endpoint, query: string): { chosen: Endpoint; query: string } {
  const { variant } = endpoint;
  if (!variant) return { chosen: endpoint, query };
  const parameters = new URLSearchParams(query);
  const [value = 'false', ...repeats] = parameters.getAll(variant.flag).map((text) => text.toLowerCase());
  if (repeats.length > 0) throw invalid(`${variant.flag} is given twice`);
  if (!['true', 'false'].includes(value)) throw invalid(`${variant.flag} must be true or false`);
  parameters.delete(variant.flag);
  return { chosen: value === 'true' ? variant : endpoint, query: parameters.toString() };
}
