import { builder } from '../../platform/graphql/builder.ts';
import { rowFields } from '../../platform/graphql/common-fields.ts';
import { connectionOf } from '../../platform/graphql/connections.ts';
import { arg, enumOf, idArg } from '../../platform/graphql/inputs.ts';
import { listPageArgs } from '../../platform/graphql/list-pages.ts';
import { companyRowsLoader } from '../../platform/graphql/loaders.ts';
import { reason } from '../../platform/input/fields.ts';
import { CompanyRef, companyField } from '../companies/graphql.ts';
import { rowPager } from '../companies/row-pages.ts';
import { dateFields } from '../entitlements/shared-fields.ts';
import type { Block } from '../ledger/model/term.ts';
import { ensureSettled } from '../ledger/read.ts';
import { blockInput, blockStatus } from './model.ts';
import { COLUMNS, createBlock, liftBlock, selectBlocksOfCompanies } from './store.ts';

const loadBlocks = companyRowsLoader('blocks', async (context, ids) => {
  await ensureSettled(context, ids);
  return selectBlocksOfCompanies(context.db, { ids });
});

export const BlockRef = builder.objectRef<Block>('Block').implement({
  description: "Stops a company's access, and leaves what it has bought as it is.",
  extensions: { permission: 'readCompanies' },
  fields: (t) => ({
    ...rowFields(t),
    ...dateFields(t),
    company: companyField(t),
    moduleKeys: t.exposeStringList('moduleKeys', {
      nullable: true,
      description: 'The modules that it blocks. Null blocks all modules and all usage.',
    }),
    reason: t.exposeString('reason', {
      nullable: true,
      description: 'Why it was made. Null once the company is erased.',
    }),
    status: t.expose('status', { type: enumOf(blockStatus), description: 'Its status.' }),
    isInForce: t.boolean({
      description: 'Whether it is in force now.',
      resolve: (block) => block.inForceSince !== null,
    }),
    isForSuspension: t.exposeBoolean('isForSuspension', {
      description: 'Whether a suspension made it, so that it is lifted when the company becomes active.',
    }),
    createdBy: t.exposeString('createdBy', { description: 'Who made it.' }),
    liftedAt: t.field({
      type: 'DateTime',
      nullable: true,
      description: 'When it was lifted.',
      resolve: ({ status, updatedAt }) => (status === 'lifted' ? updatedAt : null),
    }),
  }),
});

const BlockConnection = connectionOf(BlockRef, 'readCompanies');
const pageOfBlocks = rowPager<Block>('companyBlocks', () => COLUMNS, 'newestFirst');

builder.objectFields(CompanyRef, (t) => ({
  blocks: t.field({
    type: [BlockRef],
    description: 'Its blocks in any status, newest first.',
    resolve: ({ id }, _, context) => loadBlocks(context, id),
  }),
  blocksConnection: t.field({
    type: BlockConnection,
    description: 'A page of `blocks`.',
    args: listPageArgs(t),
    resolve: ({ id }, args, context) => ensureSettled(context, [id]).then(() => pageOfBlocks(context, id, args)),
  }),
}));

builder.mutationFields((t) => ({
  createBlock: t.field({
    type: BlockRef,
    description: 'Blocks a company, or some of its modules, with a bump.',
    args: { companyId: idArg(t, 'The company.'), input: arg(t, blockInput, 'The block.') },
    resolve: (_, { companyId, input }, context) => createBlock(context, companyId, input),
  }),
  liftBlock: t.field({
    type: BlockRef,
    description: 'Ends a block, with a bump. A block that has already ended is left as it is.',
    args: {
      companyId: idArg(t, 'The company.'),
      id: idArg(t, 'The block.'),
      reason: arg(t, reason, 'Why, for the history.'),
    },
    resolve: (_, args, context) => liftBlock(context, args.companyId, args.id, args.reason),
  }),
}));
