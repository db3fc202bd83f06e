import type { Context } from '../../platform/context.ts';
import { CoreError, conflict } from '../../platform/errors.ts';
import { changesBetween } from '../../platform/requests/audit-entry.ts';
import { targetOf } from '../catalog/billing-products.ts';
import type { BillingProduct, Catalog, ProductKind } from '../catalog/model.ts';
import { readCatalog } from '../catalog/store.ts';
import type { Edit, Edited } from './edit.ts';
import { createBillingProduct, deleteBillingProduct } from './edit-billing-product.ts';
import { createModule, deleteModule, updateModule } from './edit-module.ts';
import { createProduct, deleteProduct, updateProduct } from './edit-product.ts';
import { createResource, deleteResource, updateResource } from './edit-resource.ts';
import type { ApplyCatalogInput, FileProduct } from './file-model.ts';

type Step = [name: string, edit: Edit];
type Mapping = Pick<BillingProduct, 'provider' | 'providerProductId' | 'providerPriceId'>;
type Kind = 'module' | 'resource' | ProductKind;

/** A whole file as one edit: the usual edits, in stages, each of which makes what the next refers to. */
export function applyFile(
  { services }: Context,
  { catalog: file, prune, applyTo, expectedStamp }: ApplyCatalogInput,
): Edit {
  return async (tx, before) => {
    if (expectedStamp && expectedStamp !== before.stamp)
      throw conflict('stale_catalog', 'the catalog has changed since its diff; look at a new one');
    const done: Edited[] = [];
    // Spelt out, `all` would also move the earlier holders of products that the file does not change.
    const sparing = applyTo === 'new_assignments' ? applyTo : undefined;
    let catalog = before;
    async function stage(steps: Step[]): Promise<void> {
      for (const [name, edit] of steps) {
        const edited = await edit(tx, catalog).catch((error: unknown) => {
          const isRefusal = error instanceof CoreError && error.code !== 'service_unavailable';
          throw isRefusal ? new CoreError(error.code, `${name}: ${error.message}`, { reason: error.reason }) : error;
        });
        done.push(edited);
      }
      if (steps.length > 0) catalog = await readCatalog({ db: tx, services });
    }
    const creating = <Entry extends { key: string }>(kind: Kind, sent: Entry[], create: (entry: Entry) => Edit) =>
      sent.filter(({ key }) => !catalog[kind].has(key)).map((entry): Step => [`${kind} ${entry.key}`, create(entry)]);
    const updating = <Entry extends { key: string }>(
      kind: Kind,
      sent: Entry[],
      update: (id: string, entry: Entry) => Edit,
    ) =>
      sent.flatMap((entry): Step[] => {
        const stored = catalog[kind].get(entry.key);
        const differs = stored && changesBetween(stored, entry, []).length > 0;
        return differs ? [[`${kind} ${entry.key}`, update(stored.id, entry)]] : [];
      });
    const pruning = (kind: Kind, sent: { key: string }[] | null | undefined, remove: (id: string) => Edit) =>
      [...catalog[kind].values()]
        .filter(({ key }) => prune && sent?.every((entry) => entry.key !== key))
        .map(({ id, key }): Step => [`${kind} ${key}`, remove(id)]);

    const [modules, resources] = [file.modules ?? [], file.resources ?? []];
    const products: [ProductKind, FileProduct[] | null | undefined][] = [
      ['package', file.packages],
      ['addon', file.addons],
    ];
    // Only an active module of the right type can be mapped, so what widens comes first and what narrows last.
    const widened = modules.map(({ key, isActive, type }) => ({
      key,
      ...(isActive && { isActive }),
      ...(type === 'addon' && { type }),
    }));
    await stage([
      ...creating('module', modules, (module) => createModule({ ...module, isActive: true })),
      ...updating('module', widened, updateModule),
      ...creating('resource', resources, createResource),
      ...updating('resource', resources, updateResource),
      ...products.flatMap(([kind, sent]) =>
        creating(kind, sent ?? [], ({ key, name }) => createProduct(kind, { key, name })),
      ),
    ]);
    await stage(
      products.flatMap(([kind, sent]) =>
        updating(
          kind,
          (sent ?? []).map(({ billingProducts, ...fields }) => fields),
          (id, fields) => updateProduct(kind, id, { ...fields, applyTo: sparing }),
        ),
      ),
    );
    await stage(products.flatMap(([kind, sent]) => pruning(kind, sent, (id) => deleteProduct(kind, id))));
    const mappings = products.flatMap(([kind, sent]) =>
      (sent ?? []).map((product) => mappingSteps(catalog, kind, product)),
    );
    await stage(mappings.flatMap(({ deletions }) => deletions));
    // One at a time, so that each is checked against those before it.
    for (const step of mappings.flatMap(({ creations }) => creations)) await stage([step]);
    await stage(updating('module', modules, updateModule));
    await stage([
      ...pruning('module', file.modules, deleteModule),
      ...pruning('resource', file.resources, deleteResource),
    ]);
    const repins = done.flatMap((edited) => edited.repins ?? []);
    return { id: before.stamp, key: 'catalog', repins, objections: done.flatMap((edited) => edited.objections ?? []) };
  };
}

function mappingSteps(
  catalog: Catalog,
  kind: ProductKind,
  { key, billingProducts }: FileProduct,
): Record<'deletions' | 'creations', Step[]> {
  if (billingProducts === undefined) return { deletions: [], creations: [] };
  const stored = catalog[kind].get(key)?.billingProducts ?? [];
  const sent = (billingProducts ?? []).map(({ provider, providerProductId, providerPriceId }) => ({
    provider: provider ?? 'stripe',
    providerProductId: providerProductId ?? null,
    providerPriceId: providerPriceId ?? null,
  }));
  const lacks = (list: Mapping[]) => (mapping: Mapping) =>
    !list.some(
      (other) => targetOf(other) === targetOf(mapping) && other.providerProductId === mapping.providerProductId,
    );
  const name = `${kind} ${key}`;
  return {
    deletions: stored.filter(lacks(sent)).map(({ id }) => [name, deleteBillingProduct(id)]),
    creations: sent
      .filter(lacks(stored))
      .map((mapping) => [name, createBillingProduct({ ...mapping, entityType: kind, entityKey: key })]),
  };
}
