import type { z } from 'zod';
import { overwrite } from '../../../platform/database/expressions.ts';
import type { ByIds } from '../../../platform/database/prepare.ts';
import { prepareProjection } from '../../../platform/database/projection.ts';
import { clearable, input, text, webUrl } from '../../../platform/input/fields.ts';
import { keysOf } from '../../../platform/values/objects.ts';
import { type Collection, ROW_COLUMNS, ROW_ORDER, rowId, wholeList } from './collection.ts';

const fields = {
  platform: text().optional().describe('The network, such as `instagram`. Required for a new link.'),
  label: clearable().describe('The text to show.'),
  url: webUrl.optional().describe('Where it leads. Required for a new link.'),
};

export type SocialLink = Required<z.output<z.ZodObject<typeof fields>>>;

export const socialLinks: Collection<SocialLink> = {
  field: 'socialLinks',
  noun: 'social link',
  entityType: 'social_link',
  impersonal: [],
  table: 'companySocialLinks',
  input: input('SocialLinkInput', 'A social link. An omitted field keeps its value.', fields),
  listInput: wholeList(input('SocialLinkRowInput', 'A social link in a whole list.', { id: rowId, ...fields })),
  complete: ({ platform, label = null, url }, missing) => ({
    platform: platform ?? missing('platform'),
    label,
    url: url ?? missing('url'),
  }),
  select: prepareProjection((param: ByIds, db, only) =>
    db
      .selectFrom('companySocialLinks')
      .select(['id', 'companyId', ...only([...ROW_COLUMNS, ...keysOf(fields)])])
      .where('companyId', '=', param.anyOf('ids'))
      .orderBy(ROW_ORDER),
  ),
  save: (tx, rows) =>
    tx
      .insertInto('companySocialLinks')
      .values(rows)
      .onConflict((row) => row.column('id').doUpdateSet(overwrite([...keysOf(fields), 'position'])))
      .execute(),
};
