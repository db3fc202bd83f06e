import { type DefinitionNode, type DocumentNode, type FieldNode, getOperationAST, Kind } from 'graphql';
import { invalid } from '../../platform/errors.ts';
import { previewName } from '../../platform/graphql/mutations.ts';
import { schema } from '../graphql/schema.ts';
import { type ImpactFieldsFragment, ImpactFieldsFragmentDoc } from './operations.generated.ts';
import type { Route } from './route.ts';

export function impactData({ impact }: { impact: ImpactFieldsFragment }): object {
  return { ...impact, sample: impact.sample.map(({ company, ...modules }) => ({ ...company, ...modules })) };
}

/** The route that `?dryRun=true` leads to, if the schema has a `preview…` twin of this one's mutation. */
export function previewRoute(route: Route): Route | undefined {
  const { method, path, summary, operation: document } = route;
  const operation = getOperationAST(document);
  const [root] = operation?.selectionSet.selections ?? [];
  if (!operation || root?.kind !== Kind.FIELD) return undefined;
  const mutations = schema.getMutationType()?.getFields() ?? {};
  const twin = mutations[previewName(root.name.value)];
  if (!twin) return undefined;

  const name = (value: string) => ({ kind: Kind.NAME, value }) as const;
  const selecting = (field: FieldNode, fragments: readonly DefinitionNode[]): DocumentNode => ({
    kind: Kind.DOCUMENT,
    definitions: [{ ...operation, selectionSet: { kind: Kind.SELECTION_SET, selections: [field] } }, ...fragments],
  });
  if (String(twin.type) !== 'CatalogImpact!') {
    const fragments = document.definitions.filter((definition) => definition !== operation);
    return { ...route, operation: selecting({ ...root, name: name(twin.name) }, fragments) };
  }
  const impact: FieldNode = {
    ...root,
    alias: name('impact'),
    name: name(twin.name),
    selectionSet: {
      kind: Kind.SELECTION_SET,
      selections: [{ kind: Kind.FRAGMENT_SPREAD, name: name('ImpactFields') }],
    },
  };
  return { method, path, summary, operation: selecting(impact, ImpactFieldsFragmentDoc.definitions), data: impactData };
}

/** Reads `dryRun`, and returns the rest of the query. Anything unclear is refused rather than carried out. */
export function takeDryRun(query: string): { isDryRun: boolean; query: string } {
  const parameters = new URLSearchParams(query);
  const [value = 'false', ...repeats] = parameters.getAll('dryRun').map((text) => text.toLowerCase());
  if (repeats.length > 0) throw invalid('dryRun is given twice');
  if (!['true', 'false'].includes(value)) throw invalid('dryRun must be true or false');
  parameters.delete('dryRun');
  return { isDryRun: value === 'true', query: parameters.toString() };
}
