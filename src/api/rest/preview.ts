import { type DefinitionNode, type DocumentNode, type FieldNode, getOperationAST, Kind } from 'graphql';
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
