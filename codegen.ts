import type { CodegenConfig } from '@graphql-codegen/cli';

const typedDocuments = {
  plugins: ['typescript-operations', 'typed-document-node'],
  config: {
    useTypeImports: true,
    strictScalars: true,
    scalars: {
      UUID: 'string',
      DateTime: 'string',
      EffectiveTime: 'string',
      Decimal: 'number',
      SafeInt: 'number',
      JSON: 'unknown',
      JSONObject: 'Record<string, unknown>',
    },
  },
};

const config: CodegenConfig = {
  schema: 'schema.graphql',
  generates: {
    'src/api/rest/operations.generated.ts': { documents: 'src/api/rest/operations/*.graphql', ...typedDocuments },
    'examples/admin/operations.generated.ts': { documents: 'examples/admin/operations.graphql', ...typedDocuments },
  },
};

export default config;
