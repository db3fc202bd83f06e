import { type DocumentNode, type FieldNode, getOperationAST, Kind } from 'graphql';
import { invalid } from '../../platform/errors.ts';
import { schema } from '../graphql/schema.ts';
import { type ImpactFieldsFragment, ImpactFieldsFragmentDoc } from './operations.generated.ts';
import type { Route } from './route.ts';

export function impactData({ impact }: { impact: ImpactFieldsFragment }): object {
  return { ...impact, sample: impact.sample.map(({ company, ...modules }) => ({ ...company, ...modules })) };
}

/** The route that `?dryRun=true` leads to, if the schema has a `preview…` twin of this one's mutation. */
export function previewRoute({ method, path, summary, operation: document }: Route): Route | undefined {
  const operation = getOperationAST(document);
  const [root] = operation?.selectionSet.selections ?? [];
  if (!operation || root?.kind !== Kind.FIELD) return undefined;
  const twin = root.name.value.replace(/^./, (initial) => `preview${initial.toUpperCase()}`);
  if (!schema.getMutationType()?.getFields()[twin]) return undefined;

  const name = (value: string) => ({ kind: Kind.NAME, value }) as const;
  const field: FieldNode = {
    ...root,
    alias: name('impact'),
    name: name(twin),
    selectionSet: {
      kind: Kind.SELECTION_SET,
      selections: [{ kind: Kind.FRAGMENT_SPREAD, name: name('ImpactFields') }],
    },
  };
  const preview: DocumentNode = {
    kind: Kind.DOCUMENT,
    definitions: [
      { ...operation, selectionSet: { kind: Kind.SELECTION_SET, selections: [field] } },
      ...ImpactFieldsFragmentDoc.definitions,
    ],
  };
  return { method, path, summary, operation: preview, data: impactData };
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
