import { DEMO_IDS } from '../seeds/demo-ids.ts';

interface Details {
  url: string;
  directory: string;
  generatedKey: string | undefined;
  hasDemo: boolean;
}

/** What a developer needs to get going. It shows a key only if we made it up. */
export function banner({ url, directory, generatedKey, hasDemo }: Details): string {
  const path = hasDemo ? `/internal/companies/${DEMO_IDS.addonsOnly}/entitlements` : '/internal/catalog/modules';
  const lines = [
    `GraphiQL   ${url}/graphql${generatedKey ? `#key=${generatedKey}` : ''}`,
    `REST       curl -H "X-Internal-API-Key: ${generatedKey ?? '$CORE_INTERNAL_API_KEY'}" ${url}${path}`,
    ...(generatedKey ? [`API key    ${generatedKey}`] : []),
    `Database   embedded PostgreSQL in ${directory}`,
  ];
  return `\nPlatform Core is running.\n\n${lines.map((line) => `  ${line}\n`).join('')}`;
}
