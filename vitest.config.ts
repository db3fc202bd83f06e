import { createRequire } from 'node:module';
import { defineConfig } from 'vitest/config';
import { BaseSequencer, type TestSpecification } from 'vitest/node';

/** The files that compute longest, and those that mostly wait, which leave the cores to others meanwhile. */
const LONGEST_FIRST = `
  timeouts bad-input faults model webhooks chaos email graphiql events limits server lifetime stream outages/workers cli
  processes reconcile example cache retention ownership backlog queue shared-database requests receivers histories
  routes moving-in/companies first-steps test/operations poolers tracing usage`
  .trim()
  .split(/\s+/);

/** With no earlier run to go by, Vitest starts with the largest files, and the run would end on one long one. */
class LongFilesFirst extends BaseSequencer {
  override async sort(files: TestSpecification[]): Promise<TestSpecification[]> {
    const rank = ({ moduleId }: TestSpecification) =>
      [...LONGEST_FIRST, ''].findIndex((name) => !name || moduleId.endsWith(`/${name}.test.ts`));
    return (await super.sort(files)).sort((a, b) => rank(a) - rank(b));
  }
}

export default defineConfig({
  // Vite would pick graphql's ES module while Node gives its CommonJS to every dependency.
  resolve: { alias: [{ find: /^graphql$/, replacement: createRequire(import.meta.url).resolve('graphql') }] },
  test: {
    include: ['test/**/*.test.ts'],
    globalSetup: 'test/support/global-setup.ts',
    setupFiles: 'test/support/file-setup.ts',
    testTimeout: 60_000,
    hookTimeout: 60_000,
    // More workers than cores, because many tests wait for a real timeout or retry.
    maxWorkers: 4,
    // A worker lives too briefly to earn back what V8 spends on inlining and on keeping its heap small.
    execArgv: [
      '--no-turbo-inlining',
      '--no-flush-bytecode',
      '--min-semi-space-size=16',
      '--initial-old-space-size=256',
    ],
    // Each worker loads Core once. Files have their own databases, and must undo whatever else they change.
    isolate: false,
    sequence: { sequencer: LongFilesFirst },
    expect: { requireAssertions: true, poll: { timeout: 20_000 } },
  },
});
