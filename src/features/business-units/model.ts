import { z } from 'zod';
import type { StoredRow } from '../../platform/graphql/common-fields.ts';
import { clearable, input, type Metadata, metadata, text } from '../../platform/input/fields.ts';
import type { Uuid } from '../../platform/values/uuid.ts';

export const unitTexts = {
  code: clearable().describe('A short code, unique in its company.'),
  slug: clearable().describe('A name for URLs, unique in its company.'),
};

export interface BusinessUnit extends StoredRow, Record<keyof typeof unitTexts, string | null> {
  companyId: Uuid;
  name: string;
  isActive: boolean;
  metadata: Metadata;
}

const fields = {
  ...unitTexts,
  isActive: z.boolean().optional().describe('Whether it is in use. A new unit is.'),
  metadata,
};

export const createUnitInput = input('CreateBusinessUnitInput', 'A new business unit.', {
  name: text().describe('Its name.'),
  ...fields,
});

export const updateUnitInput = input(
  'UpdateBusinessUnitInput',
  'An omitted field keeps its value, and null clears it.',
  {
    name: text().optional().describe('Its name.'),
    ...fields,
  },
);

export type CreateUnitInput = z.output<typeof createUnitInput>;
export type UpdateUnitInput = z.output<typeof updateUnitInput>;
