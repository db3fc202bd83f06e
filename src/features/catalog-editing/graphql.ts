import type { OutputRef } from '@pothos/core';
import type { z } from 'zod';
import type { Context } from '../../platform/context.ts';
import type { StoredRow } from '../../platform/graphql/common-fields.ts';
import { addMutation, type Mutation, previewName } from '../../platform/graphql/mutations.ts';
import { uuid } from '../../platform/input/fields.ts';
import type { Uuid } from '../../platform/values/uuid.ts';
import { billingProductById } from '../catalog/billing-products.ts';
import { BillingProductRef } from '../catalog/billing-products-graphql.ts';
import { AddonRef, ModuleRef, PackageRef } from '../catalog/graphql.ts';
import type { Catalog, ProductKind } from '../catalog/model.ts';
import { ResourceRef } from '../catalog/resources-graphql.ts';
import type { Edit, Edited } from './edit.ts';
import { createBillingProduct, deleteBillingProduct, updateBillingProduct } from './edit-billing-product.ts';
import { createModule, deleteModule, updateModule } from './edit-module.ts';
import { createProduct, deleteProduct, updateProduct } from './edit-product.ts';
import { createResource, deleteResource, updateResource } from './edit-resource.ts';
import { ImpactRef } from './impact-graphql.ts';
import { makeEdit, previewEdit } from './make-edit.ts';
import * as inputs from './model.ts';
import { migrateHolders } from './pins.ts';

/** One kind of thing in the catalog. */
interface Subject {
  type: OutputRef<StoredRow>;
  find(catalog: Catalog, edited: Edited): StoredRow | undefined;
}

function entries(type: Subject['type'], kind: 'module' | 'resource' | ProductKind): Subject {
  return { type, find: (catalog, { key }) => catalog[kind].get(key) };
}

const id = uuid.describe('Its id.');

/** What a mutation returns, and how it makes its edit to get that. */
interface Result {
  type: Mutation<object, unknown>['type'];
  of(context: Context, edit: Edit): Promise<unknown>;
}

const THE_ID: Result = { type: 'UUID', of: async (context, edit) => (await makeEdit(context, edit)).edited.id };

/** Counted beforehand, when it holds nobody up. */
const THE_IMPACT: Result = {
  type: ImpactRef,
  async of(context, edit) {
    const { impact } = await previewEdit(context, edit);
    await makeEdit(context, edit);
    return impact;
  },
};

function theEntry({ type, find }: Subject): Result {
  return { type, of: (context, edit) => makeEdit(context, edit).then(({ after, edited }) => find(after, edited)) };
}

/** Adds the mutation that makes an edit, and its `preview…` twin. */
function addEdit<Args extends object>(
  name: string,
  description: string,
  result: Result,
  args: Mutation<Args, unknown>['args'],
  edit: (args: Args) => Edit,
): void {
  addMutation<Args, unknown>(name, {
    type: result.type,
    description,
    extensions: { subject: 'catalog' },
    args,
    run: (context, values) => result.of(context, edit(values)),
  });
  addMutation<Args, unknown>(previewName(name), {
    type: ImpactRef,
    description: `What \`${name}\` would do to companies. It fails as that would, and writes nothing.`,
    extensions: { subject: null },
    args,
    run: async (context, values) => (await previewEdit(context, edit(values))).impact,
  });
}

function creation<Input>(subject: Subject, schema: z.ZodType<Input>, edit: (input: Input) => Edit): void {
  const { name } = subject.type;
  const args = { input: schema.describe('Its fields.') };
  addEdit(`create${name}`, `Adds a new ${name} to the catalog.`, theEntry(subject), args, ({ input }) => edit(input));
}

function change<Input>(
  name: string,
  summary: string,
  subject: Subject,
  schema: z.ZodType<Input>,
  edit: (id: Uuid, input: Input) => Edit,
): void {
  const description = `${summary} Exactly the companies that then own something different are bumped.`;
  addEdit(name, description, theEntry(subject), { id, input: schema.describe('What to change.') }, (args) =>
    edit(args.id, args.input),
  );
}

function deletion({ type: { name } }: Subject, edit: (id: Uuid) => Edit): void {
  addEdit(`delete${name}`, `Deletes an unused ${name} and returns its id.`, THE_ID, { id }, (args) => edit(args.id));
}

const modules = entries(ModuleRef, 'module');
creation(modules, inputs.createModuleInput, createModule);
change('updateModule', 'Changes a module.', modules, inputs.updateModuleInput, updateModule);
deletion(modules, deleteModule);

const resources = entries(ResourceRef, 'resource');
creation(resources, inputs.createResourceInput, createResource);
change('updateResource', 'Changes a resource.', resources, inputs.updateResourceInput, updateResource);
deletion(resources, deleteResource);

const mappings: Subject = {
  type: BillingProductRef,
  find: (catalog, edited) => billingProductById(catalog, edited.id),
};
creation(mappings, inputs.createBillingProductInput, createBillingProduct);
addEdit(
  'updateBillingProduct',
  'Changes a billing product. Each company follows at its next sync.',
  theEntry(mappings),
  { id, input: inputs.updateBillingProductInput.describe('What to change.') },
  (args) => updateBillingProduct(args.id, args.input),
);
addEdit(
  'deleteBillingProduct',
  'Deletes a billing product and returns its id. What it gave is no longer renewed.',
  THE_ID,
  { id },
  (args) => deleteBillingProduct(args.id),
);

for (const { kind, type, create, update } of [
  { kind: 'package', type: PackageRef, create: inputs.createPackageInput, update: inputs.updatePackageInput },
  { kind: 'addon', type: AddonRef, create: inputs.createAddonInput, update: inputs.updateAddonInput },
] as const) {
  const products = entries(type, kind);
  const patch = (id: Uuid, input: inputs.ProductPatch) => updateProduct(kind, id, input);
  creation(products, create, (input) => createProduct(kind, input));
  change(`update${type.name}`, 'Changes a product.', products, update, patch);
  change(`set${type.name}Modules`, 'Replaces the modules of a product.', products, inputs.mappingInput, patch);
  change(`set${type.name}Rules`, 'Replaces the rules of a product.', products, inputs.productRulesInput, patch);
  addEdit(
    `migrate${type.name}Holders`,
    'Moves holders who were left on an earlier mapping to the current one.',
    THE_IMPACT,
    {
      id,
      companyId: uuid.nullish().describe('Only this company. Omit it for all; null is refused, lest it be a mistake.'),
    },
    (args) => migrateHolders(kind, args.id, args.companyId),
  );
  deletion(products, (id) => deleteProduct(kind, id));
}
