import { writeFileSync } from 'node:fs';
import { assertInputType } from 'graphql';
import { schema } from '../src/api/graphql/schema.ts';
import { inputSchema, type JsonSchema } from '../src/api/rest/json-schema.ts';
import { mapValues } from '../src/platform/values/objects.ts';

const components: Record<string, JsonSchema> = {};
inputSchema(assertInputType(schema.getType('CatalogFileInput')), components);
// So that an editor marks a misspelt field. The file itself may also name its `$schema`.
const { CatalogFileInput, ...$defs } = mapValues(components, (part) => ({ ...part, additionalProperties: false }));
const document = {
  $schema: 'https://json-schema.org/draft/2020-12/schema',
  ...CatalogFileInput,
  patternProperties: { '^\\$schema$': {} },
  $defs,
};
writeFileSync(
  'catalog.schema.json',
  `${JSON.stringify(document, null, 2).replaceAll('#/components/schemas/', '#/$defs/')}\n`,
);
