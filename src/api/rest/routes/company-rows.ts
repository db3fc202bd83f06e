import { found } from '../../../platform/errors.ts';
import * as op from '../operations.generated.ts';
import { deleted, type Route, route } from '../route.ts';

function rowsAs(name: string): (result: { company: { rows: unknown[] } | null }) => object {
  return ({ company }) => ({ [name]: found(company, 'company').rows });
}

function rowOrMissing(noun: string): (result: { company: { row: unknown } | null }) => unknown {
  return ({ company }) => found(found(company, 'company').row, noun);
}

function written({ row }: { row: unknown }): unknown {
  return row;
}

export const companyRowRoutes: Route[] = [
  route('GET', '/companies/{companyId}/profile', op.GetProfileDocument, {
    summary: 'Read the profile',
    nullable: true,
    data: ({ company }) => found(company, 'company').profile,
  }),
  route('PUT', '/companies/{companyId}/profile', op.ReplaceProfileDocument, {
    summary: 'Replace the profile',
    data: ({ profile }) => profile,
  }),

  route('GET', '/companies/{companyId}/addresses', op.ListAddressesDocument, {
    summary: 'List addresses',
    data: rowsAs('addresses'),
  }),
  route('POST', '/companies/{companyId}/addresses', op.CreateAddressDocument, {
    summary: 'Add an address',
    status: 201,
    data: written,
  }),
  route('GET', '/companies/{companyId}/addresses/{addressId}', op.GetAddressDocument, {
    summary: 'Read an address',
    data: rowOrMissing('address'),
  }),
  route('PATCH', '/companies/{companyId}/addresses/{addressId}', op.UpdateAddressDocument, {
    summary: 'Change an address',
    data: written,
  }),
  route('DELETE', '/companies/{companyId}/addresses/{addressId}', op.DeleteAddressDocument, {
    summary: 'Delete an address',
    data: deleted,
  }),

  route('GET', '/companies/{companyId}/social-links', op.ListSocialLinksDocument, {
    summary: 'List social links',
    data: rowsAs('socialLinks'),
  }),
  route('POST', '/companies/{companyId}/social-links', op.CreateSocialLinkDocument, {
    summary: 'Add a social link',
    status: 201,
    data: written,
  }),
  route('GET', '/companies/{companyId}/social-links/{socialLinkId}', op.GetSocialLinkDocument, {
    summary: 'Read a social link',
    data: rowOrMissing('social link'),
  }),
  route('PATCH', '/companies/{companyId}/social-links/{socialLinkId}', op.UpdateSocialLinkDocument, {
    summary: 'Change a social link',
    data: written,
  }),
  route('DELETE', '/companies/{companyId}/social-links/{socialLinkId}', op.DeleteSocialLinkDocument, {
    summary: 'Delete a social link',
    data: deleted,
  }),

  route('GET', '/companies/{companyId}/documents', op.ListDocumentsDocument, {
    summary: 'List documents',
    data: rowsAs('documents'),
  }),
  route('POST', '/companies/{companyId}/documents', op.CreateDocumentDocument, {
    summary: 'Add a document',
    status: 201,
    data: written,
  }),
  route('GET', '/companies/{companyId}/documents/{documentId}', op.GetDocumentDocument, {
    summary: 'Read a document',
    data: rowOrMissing('document'),
  }),
  route('PATCH', '/companies/{companyId}/documents/{documentId}', op.UpdateDocumentDocument, {
    summary: 'Change a document',
    data: written,
  }),
  route('DELETE', '/companies/{companyId}/documents/{documentId}', op.DeleteDocumentDocument, {
    summary: 'Delete a document',
    data: deleted,
  }),
];
