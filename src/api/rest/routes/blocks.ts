import { found } from '../../../platform/errors.ts';
import { wholeOrByCursor } from '../lists.ts';
import * as op from '../operations.generated.ts';
import { type Route, route } from '../route.ts';

const blocks = '/companies/{companyId}/blocks';

export const blockRoutes: Route[] = [
  wholeOrByCursor(blocks, {
    name: 'items',
    summary: 'List blocks, newest first',
    whole: [op.ListBlocksDocument, (result) => found(result.company, 'company').blocks],
    paged: [op.PageOfBlocksDocument, (result) => found(result.company, 'company').page],
    item: (block) => block,
  }),
  route('POST', blocks, op.CreateBlockDocument, {
    summary: 'Block a company, or some of its modules',
    status: 201,
    data: ({ block }) => block,
  }),
  route('POST', `${blocks}/{blockId}/lift`, op.LiftBlockDocument, {
    summary: 'Lift a block',
    data: ({ block }) => block,
  }),
];
