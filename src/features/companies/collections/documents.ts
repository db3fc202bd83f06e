import type { z } from 'zod';
import { overwrite } from '../../../platform/database/expressions.ts';
import type { ByIds } from '../../../platform/database/prepare.ts';
import { prepareProjection } from '../../../platform/database/projection.ts';
import { bigInteger, clearable, input, metadata, text, webUrl } from '../../../platform/input/fields.ts';
import { LIMITS } from '../../../platform/limits.ts';
import { type Collection, ROW_COLUMNS, ROW_ORDER, rowId, wholeList } from './collection.ts';

export const documentTexts = {
  type: clearable().describe('What kind of document it is, such as `business_registration`.'),
  storageKey: clearable(text(LIMITS.urlLength)).describe('Its key in object storage.'),
  mimeType: clearable().describe('Its media type.'),
};

const fields = {
  name: text().optional().describe('Its title. Required for a new document.'),
  url: webUrl.optional().describe('Where the file is. Required for a new document.'),
  ...documentTexts,
  sizeBytes: bigInteger(0).nullish().describe('The size of the file.'),
  metadata,
};

export type Document = Required<z.output<z.ZodObject<typeof fields>>>;

const SAME_NAME = ['name', 'url', 'type', 'storageKey', 'sizeBytes', 'metadata'] as const;

export const documents: Collection<Document> = {
  field: 'documents',
  noun: 'document',
  entityType: 'document',
  impersonal: ['sizeBytes'],
  table: 'companyDocuments',
  input: input('DocumentInput', 'A reference to a file. An omitted field keeps its value.', fields),
  listInput: wholeList(input('DocumentRowInput', 'A document in a whole list.', { id: rowId, ...fields })),
  complete: (draft, missing) => ({
    type: null,
    storageKey: null,
    mimeType: null,
    sizeBytes: null,
    metadata: {},
    ...draft,
    name: draft.name ?? missing('name'),
    url: draft.url ?? missing('url'),
  }),
  select: prepareProjection((param: ByIds, db, only) =>
    db
      .selectFrom('companyDocuments')
      .select(['id', 'companyId', ...only([...ROW_COLUMNS, ...SAME_NAME, 'fileType as mimeType'])])
      .where('companyId', '=', param.anyOf('ids'))
      .orderBy(ROW_ORDER),
  ),
  save: (tx, rows) =>
    tx
      .insertInto('companyDocuments')
      .values(rows.map(({ mimeType, ...same }) => ({ ...same, fileType: mimeType })))
      .onConflict((row) => row.column('id').doUpdateSet(overwrite([...SAME_NAME, 'fileType', 'position'])))
      .execute(),
};
