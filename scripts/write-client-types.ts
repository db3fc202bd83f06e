import { execFileSync } from 'node:child_process';
import { prepareEndpoint } from '../src/api/rest/endpoint.ts';
import { openApiDocument } from '../src/api/rest/openapi.ts';
import { internalRoutes } from '../src/api/rest/routes/internal.ts';

const OF_CLIENT =
  /\/(entitlements|allowances|usage|usage\/refunds|schedule|subscription\/\w+|blocks|lift|terms|move-holders)$/;

// The generator is in the client's own folder, because it needs an older TypeScript than Core's.
execFileSync('npx', ['--no', '--', 'openapi-typescript', '--output', 'src/api.generated.ts'], {
  cwd: 'client',
  input: JSON.stringify(
    openApiDocument(internalRoutes.filter(({ path }) => OF_CLIENT.test(path)).map(prepareEndpoint)),
  ),
});
