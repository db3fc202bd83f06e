import type { z } from 'zod';
import {
  clearable,
  distinctBy,
  input,
  instant,
  integer,
  keyReference,
  list,
  uuid,
} from '../../platform/input/fields.ts';
import { LIMITS } from '../../platform/limits.ts';
import { priceFields, regionName } from '../catalog/prices.ts';
import { addresses } from '../companies/collections/addresses.ts';
import { companyFields } from '../companies/model.ts';
import { termStatus } from '../ledger/model/term.ts';

const price = input('ImportedPriceInput', 'The price that a term was sold at.', {
  ...priceFields,
  billingInterval: priceFields.billingInterval.nullish().describe('How often it is charged, if that is known.'),
});

const term = input('ImportedTermInput', 'A term, as for an upsert. An omitted field keeps its value.', {
  key: keyReference.describe('The package or add-on.'),
  status: termStatus
    .optional()
    .describe('A product that is new to the company, or has expired and is given more time, is active by default.'),
  startsAt: instant.nullish().describe('Its first instant.'),
  endsAt: instant.nullish().describe('The first instant after it.'),
  quantity: integer(1).optional().describe('Multiplies the rules that are per unit.'),
  price: price.nullish().describe('What it was sold at. A new term has no price without it, and null clears it.'),
  region: clearable(regionName).describe('The region that it was sold in, whose prices a later change uses.'),
});

const { addresses: _, socialLinks, documents, ...ownFields } = companyFields;

const row = input(
  'ImportedCompanyInput',
  'A company, matched by `id`, else `oldId`, else `slug`. An omitted field keeps its value.',
  {
    id: uuid.nullish().describe('Its id.'),
    displayName: clearable().describe('The name to show. A new company needs this or `legalName`.'),
    ...ownFields,
    createdAt: instant.nullish().describe('When a new company was created. That of an existing one stays.'),
    address: addresses.input.nullish().describe('Merged into its primary address, else its first.'),
    package: term.nullish().describe('Its base package.'),
    addons: list(term)
      .superRefine(distinctBy('key', ({ key }: ImportedTerm) => key))
      .nullish()
      .describe('Add-ons to give it. It keeps any others.'),
  },
);

export const importInput = input('ImportCompaniesInput', 'Companies to create or update.', {
  rows: list(row, LIMITS.importRows).describe(`At most ${LIMITS.importRows}.`),
});

export type ImportedTerm = z.output<typeof term>;
export type ImportedRow = z.output<typeof row>;
