/** What a REST body may hold beyond the fields of its GraphQL input type. */
export interface Spelling {
  /** Other names of a field. */
  aliases?: Record<string, string>;
  /** Fields that responses have and writes ignore, so that what was read can be sent back. */
  readOnly?: string[];
  /** Fields for which null means so much that a blank, as from an unset variable, must not be read as it. */
  neverBlank?: string[];
  /** A field whose own fields count as the body's. */
  wrapper?: string;
}

export const ALWAYS_READ_ONLY = ['id', 'companyId', 'createdAt', 'updatedAt'];

export const ENUM_ALIASES = new Map([['CommercialType.INTERNAL_ONLY', 'INTERNAL']]);

const company: Spelling = {
  aliases: { name: 'displayName', createdVia: 'createdSource' },
  readOnly: ['isActive', 'revision', 'erasedAt'],
  wrapper: 'company',
};
const address: Spelling = { aliases: { address1: 'line1', address2: 'line2', region: 'state' } };
const document: Spelling = { aliases: { fileType: 'mimeType' } };
const product: Spelling = { aliases: { modules: 'moduleKeys', includedModules: 'moduleKeys' }, readOnly: ['revision'] };
const entry: Spelling = { readOnly: ['revision'] };

const payment: Spelling = { neverBlank: ['paidUntil'] };

/** By GraphQL input type. */
export const SPELLINGS: Record<string, Spelling> = {
  CreateCompanyInput: company,
  UpdateCompanyInput: company,
  AddressInput: address,
  AddressRowInput: address,
  DocumentInput: document,
  DocumentRowInput: document,
  CreatePackageInput: product,
  UpdatePackageInput: product,
  CreateAddonInput: product,
  UpdateAddonInput: product,
  CreateModuleInput: entry,
  UpdateModuleInput: entry,
  CreateResourceInput: entry,
  UpdateResourceInput: entry,
  CreateBillingProductInput: entry,
  UpdateBillingProductInput: entry,
  ModuleMappingInput: product,
  FilePackageInput: product,
  FileAddonInput: product,
  GrantInput: product,
  BlockInput: { aliases: { modules: 'moduleKeys' } },
  StartSubscriptionInput: payment,
  ChangeSubscriptionInput: payment,
  RenewSubscriptionInput: payment,
};
